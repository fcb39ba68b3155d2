// The syntax of CaLang. docs/language.md says what it means.
//
// A space means "and", so three things depend on spacing. TokenRefiner settles them before parsing,
// by giving some tokens these types:
//   DIRECTION    +x, -y: a sign that touches an axis
//   MOVE_SIGN    the sign of -d{ … }
//   CALL_OPEN    the bracket of f(a), as against that of `wet (a | b)`
// It also makes `Rule` a keyword only before a colon, and `where` only before a condition and a block.
// CONDITION_END, which has no text, then keeps that block from being read as a move.
grammar CaLang;

tokens { DIRECTION, MOVE_SIGN, CALL_OPEN, RULE, WHERE, CONDITION_END }

file : statement* EOF ;

// The value of --set.
setting : constant EOF ;

statement
    : RULE COLON centre=expression? HASH around=expression? ARROW modifiers=expression?
      (OPEN_SQUARE chance=expression CLOSE_SQUARE)? end                                    # ruleStatement
    | STATE stateName (COMMA stateName)*                                                   # stateDeclaration
    | PARAM name EQUAL constant bounds?                                                    # paramDeclaration
    | GRID constant COMMA constant COMMA constant (wrap | OUTSIDE name)*                   # gridDeclaration
    | SKIN constant                                                                        # skinDeclaration
    | TABLE name arguments EQUAL (STRING | OPEN_SQUARE tableEntries CLOSE_SQUARE)          # tableDeclaration
    | kind=(IMAGE | INPUT) name EQUAL STRING                                               # fileDeclaration
    | USE (STRING | name DOT name)                                                         # useDeclaration
    | STAGE name parameters? block                                                         # stageDeclaration
    | REPEAT constant (UNTIL name)* block                                                  # repeatStatement
    | FOR name IN (set | constant (DOTS constant)?) block                                  # forStatement
    | kind=(FIRST | TANGENT | WORLD) block                                                 # blockStatement
    | WHERE expression CONDITION_END block                                                 # whereStatement
    | name parameters? COLON (ARROW expression? | expression) end                          # macroDeclaration
    | (name arguments | RESURFACE) end                                                     # callStatement
    | SEMICOLON                                                                            # emptyStatement
    ;

block        : OPEN_BRACE statement* CLOSE_BRACE ;
end          : SEMICOLON | PERCENT ;
stateName    : name (COLON (type=name | OPEN_BRACE members+=name (COMMA members+=name)* COMMA? CLOSE_BRACE))? ;
wrap         : WRAP AXIS* ;
parameters   : CALL_OPEN (parameter (COMMA parameter)*)? CLOSE ;
parameter    : name (EQUAL constant)? bounds? ;
bounds       : IN constant DOTS constant ;
tableEntries : (constant (COMMA constant)* COMMA?)? ;

// Arithmetic with no moves and no "and", for places where a block or another statement follows.
constant       : constantTerm (operators+=(PLUS | MINUS) constantTerm)* ;
constantTerm   : constantFactor (operators+=(STAR | SLASH) constantFactor)* ;
constantFactor : signs+=(PLUS | MINUS)* atom (DOT name)* ;

expression  : conjunction (OR conjunction)* ;
conjunction : negation (AND? negation)* ;
negation    : NOT* comparison ;
comparison  : range (op=(EQUAL | NOT_EQUAL | LESS | LESS_EQUAL | GREATER | GREATER_EQUAL) range | IN (set | range))? ;
range       : sum (DOTS sum)? ;
sum         : product (operators+=(PLUS | MINUS) product)* ;
product     : factor (operators+=(STAR | SLASH) factor)* ;
factor      : signs+=(PLUS | MINUS)* MOVE_SIGN? atom moved? (DOT name)* ;
moved       : OPEN_BRACE expression? CLOSE_BRACE ;

atom
    : NUMBER
    | STRING
    | DIRECTION
    | name arguments?
    | OPEN expression CLOSE
    ;

arguments : CALL_OPEN (argument (COMMA argument)*)? CLOSE ;
argument  : op=(PLUS | MINUS | STAR | SLASH | PERCENT) | (name COLON)? (set | expression) ;
set       : OPEN_BRACE (range (COMMA range)* COMMA?)? CLOSE_BRACE ;

// Most keywords are ordinary names away from the start of a statement, so `state skin` works.
name : NAME | AXIS | STATE | GRID | WRAP | OUTSIDE | SKIN | TABLE | IMAGE | INPUT | STAGE | FIRST | TANGENT | WORLD | RESURFACE ;

FIRST     : 'first' ;
FOR       : 'for' ;
GRID      : 'grid' ;
IMAGE     : 'image' ;
IN        : 'in' ;
INPUT     : 'input' ;
OUTSIDE   : 'outside' ;
PARAM     : 'param' ;
REPEAT    : 'repeat' ;
RESURFACE : 'resurface' ;
SKIN      : 'skin' ;
STAGE     : 'stage' ;
STATE     : 'state' ;
TABLE     : 'table' ;
TANGENT   : 'tangent' ;
UNTIL     : 'until' ;
USE       : 'use' ;
WORLD     : 'world' ;
WRAP    : 'wrap' ;
AXIS    : [xyz] ;

NAME   : LETTER (LETTER | DIGIT)* ;
NUMBER : (DIGIT+ ('.' DIGIT+)? | '.' DIGIT+) ([eE] [+-]? DIGIT+)? ;
STRING : '"' ~["\r\n]* '"' ;

ARROW         : '->' | '\u2192' ;
AND           : '&' | '&&' ;
OR            : '|' | '||' ;
NOT           : '!' ;
EQUAL         : '=' | '==' ;
NOT_EQUAL     : '!=' ;
LESS          : '<' ;
LESS_EQUAL    : '<=' ;
GREATER       : '>' ;
GREATER_EQUAL : '>=' ;
PLUS          : '+' ;
MINUS         : '-' | '\u2212' ;
STAR          : '*' ;
SLASH         : '/' ;
PERCENT       : '%' ;
HASH          : '#' ;
COLON         : ':' ;
SEMICOLON     : ';' ;
COMMA         : ',' ;
DOT           : '.' ;
DOTS          : '..' ;
OPEN          : '(' ;
CLOSE         : ')' ;
OPEN_BRACE    : '{' ;
CLOSE_BRACE   : '}' ;
OPEN_SQUARE   : '[' ;
CLOSE_SQUARE  : ']' ;

// LineEnds.cs lists the same ends of a line.
COMMENT : ('//' ~[\r\n\u000B\u0085\u2028\u2029]* | '/*' .*? '*/') -> channel(HIDDEN) ;
SPACE   : [ \t\r\n\u000B\u0085\u2028\u2029\f\u001A\u00A0\u2000-\u200B\u202F\u3000\uFEFF]+ -> skip ;

// Mistakes are tokens too, so that each gets a message of its own.
UNCLOSED_COMMENT : '/*' (~'*' | '*'+ ~[*/])* '*'* EOF ;
UNCLOSED_STRING  : '"' ~["\r\n\u000B\u0085\u2028\u2029]* ;
STRAY            : [\uD800-\uDBFF] [\uDC00-\uDFFF] | . ;

fragment LETTER : [a-zA-Z_\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u1FFF\u3040-\uD7FF] ;
fragment DIGIT  : [0-9] ;
