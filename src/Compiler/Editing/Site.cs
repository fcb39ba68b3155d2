using CaLang.Binding;
using CaLang.Syntax;
using CaLang.Text;

namespace CaLang.Editing;

/// <summary>What can be written at one place in a file.</summary>
/// <param name="Role">Which names belong here; null if none does, as where a new one is being declared.</param>
/// <param name="Words">The keywords that do.</param>
/// <param name="Scope">The declared names that can be seen.</param>
/// <param name="Call">The innermost call whose brackets are open.</param>
internal readonly record struct Site(BuiltinRole? Role, IReadOnlyList<string> Words, Scope Scope, OpenCall? Call);

/// <summary>A call, as far as it has been read.</summary>
/// <param name="Callee">The index of the token that names it.</param>
/// <param name="Argument">The argument reached, from 0.</param>
/// <param name="ArgumentStart">The index of that argument's first token.</param>
/// <param name="IsAtStart">Whether the site is that token, where a parameter's name may go.</param>
internal readonly record struct OpenCall(int Callee, int Argument, int ArgumentStart, bool IsAtStart);

/// <summary>A name in the text, and what it means.</summary>
internal sealed record NameUse(SourceSpan Span, Symbol Symbol);

/// <summary>A parameter or the variable of a <c>for</c> as it is written, whatever it may stand for.</summary>
internal sealed class LocalSymbol(NameSyntax name, string described) : Symbol(name)
{
    public override string Described => described;
}
