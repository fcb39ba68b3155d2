using System.Text.RegularExpressions;
using CaLang.Binding;
using static CaLang.Syntax.Generated.CaLangParser;

namespace CaLang.Editing;

/// <summary>The call whose arguments the cursor is among.</summary>
/// <param name="Callee">What is called.</param>
/// <param name="Forms">The ways to call it.</param>
/// <param name="Likeliest">The index of the form that best fits what is written.</param>
/// <param name="Argument">The argument at the cursor or, if that is named, its parameter; from 0.</param>
internal sealed partial record Signature(Symbol Callee, string[] Forms, int Likeliest, int Argument)
{
    private const string AnyMore = "…";

    public static Signature? At(Outline outline, int offset)
    {
        if (outline.SiteAt(offset) is not { Role: not null, Call: { } call } || outline.NameOf(call.Callee)?.Symbol is not { } callee)
            return null;
        string[] forms = [.. Help.CallForms(callee)];
        if (forms.Length == 0)
            return null;
        int count = Math.Max(call.Argument + 1, CountArguments(outline, call.Callee + 1));
        int likeliest = forms.Index().MinBy(form => Misfit(ParametersOf(form.Item), Lead(outline, call.Callee + 2), count)).Index;
        int named = outline.ArgumentNameAt(call.ArgumentStart) is { } name
            ? outline.ParametersOf(call).ToList().FindIndex(parameter => parameter.Name == name)
            : -1;
        return new Signature(callee, forms, likeliest, named < 0 ? call.Argument : named);
    }

    public static string[] ParametersOf(string form) =>
        [.. Parameter().Matches(form[(form.IndexOf('(') + 1)..^1]).Select(parameter => parameter.Value.Trim())];

    /// <summary>The parameter of a form that the cursor's argument is for.</summary>
    public int ParameterIn(string form) => ParametersOf(form) is [.., AnyMore] all ? Math.Min(Argument, all.Length - 1) : Argument;

    // A default may have commas of its own, in quotes or in brackets.
    [GeneratedRegex("""(?:"[^"]*"|(?<open>\()|(?<-open>\))|(?(open).|[^,]))+""")]
    private static partial Regex Parameter();

    // The operator that a modifier starts with. Forms write + for all of + - * /.
    private static string? Lead(Outline outline, int first) => outline.Tokens.ElementAtOrDefault(first + 1)?.Type != COMMA ? null
        : outline.Tokens[first].Type switch { PERCENT => "%", PLUS or MINUS or STAR or SLASH => "+", _ => null };

    private static (bool WrongLead, bool TooShort) Misfit(string[] parameters, string? lead, int count) =>
        ((parameters is ["+" or "%", ..] ? parameters[0] : null) != lead, parameters.Length < count && parameters is not [.., AnyMore]);

    /// <summary>0 if the call is never closed.</summary>
    private static int CountArguments(Outline outline, int open)
    {
        (int depth, int commas) = (0, 0);
        foreach (int type in outline.Tokens.Skip(open).Select(token => token.Type).TakeWhile(type => type is not (SEMICOLON or RULE)))
        {
            depth += type is OPEN or CALL_OPEN or OPEN_BRACE ? 1 : type is CLOSE or CLOSE_BRACE ? -1 : 0;
            commas += type == COMMA && depth == 1 ? 1 : 0;
            if (depth == 0)
                return commas + 1;
        }

        return 0;
    }
}
