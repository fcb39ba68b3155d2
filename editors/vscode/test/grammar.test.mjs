// Highlights text with the engine that VS Code uses.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const read = (path) => readFileSync(new URL(path, import.meta.url));
await oniguruma.loadWASM(read("../node_modules/vscode-oniguruma/release/onig.wasm"));
const grammar = await new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => JSON.parse(read("../syntaxes/calang.tmLanguage.json")),
}).loadGrammar("source.calang");

/** The innermost scope of each piece of the text. */
function scopesOf(text) {
    const scopes = {};
    let state = textmate.INITIAL;
    for (const line of text.split("\n")) {
        const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
        for (const token of tokens) scopes[line.slice(token.startIndex, token.endIndex)] = token.scopes.at(-1).replace(".calang", "");
        state = ruleStack;
    }
    return scopes;
}

const cases = {
    "Rule: on # -y{wet} -> color(red) [.5e-3];": {
        Rule: "keyword.control.rule",
        on: "constant.language",
        "#": "keyword.control.rule",
        "-y": "constant.language.direction",
        wet: "variable.other",
        "->": "keyword.control.rule",
        color: "support.function",
        red: "support.constant.color",
        ".5e-3": "constant.numeric",
    },
    "// note\u2028on": { "// note": "comment.line.double-slash", on: "constant.language" },
    "state skin: int": { state: "storage.type", skin: "variable.other", int: "support.type" },
    "Rule: state == 2 first # ->": { state: "support.function", first: "variable.other" },
    "green(a, b): a-x > moon2;": { green: "entity.name.function", "-": "keyword.operator", moon2: "variable.other" },
    "for n in 1..4 { first {": { for: "keyword.control", "..": "keyword.operator", 4: "constant.numeric", first: "keyword.control" },
    "repeat 2 until edge { grow(); }": { "until edge": "keyword.control", grow: "entity.name.function" },
    "where sky > 0.5 { moss(amount: 0.8); }": { where: "keyword.control", sky: "support.function", amount: "variable.parameter" },
    "where (a | b) {": { where: "keyword.control" },
    "where(a): center{a};": { where: "entity.name.function", center: "support.function" },
    "Rule: where # ->": { where: "variable.other" },
    "near(r = 2 in 1..4): on;": { near: "entity.name.function", in: "keyword.control" },
    "state a, b: int, c: {soil}": { b: "variable.other", c: "variable.other" },
    "use std.caves\nstage cave {": { use: "keyword.control.import", "std.caves": "entity.name.namespace", cave: "entity.name.function" },
    'param c = "#fff//" // on': { param: "storage.type", '"#fff//"': "string.quoted.double", "// on": "comment.line.double-slash" },
    "/* a\nRule\n*/ grid 8, 8, 8 wrap": { Rule: "comment.block", wrap: "keyword.other" },
};

for (const [text, expected] of Object.entries(cases)) {
    test(JSON.stringify(text), () => {
        const scopes = scopesOf(text);
        assert.deepEqual(Object.fromEntries(Object.keys(expected).map((piece) => [piece, scopes[piece]])), expected);
    });
}
