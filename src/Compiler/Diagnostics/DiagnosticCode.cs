namespace CaLang.Diagnostics;

/// <summary>Every kind of diagnostic. The numbers are promised, and docs/diagnostics.md explains each.</summary>
internal enum DiagnosticCode
{
    StrayCharacter = 101,
    UnexpectedText = 102,
    MissingEnd = 103,
    Unclosed = 104,
    IncompleteRule = 105,
    BadNumber = 106,

    UnknownName = 201,
    DuplicateName = 202,
    Recursion = 203,
    UseCycle = 204,
    UnreadableFile = 205,
    Misplaced = 206,
    ConflictingDeclarations = 207,
    BadSetting = 208,

    WrongType = 301,
    WrongArguments = 302,
    NotConstant = 303,
    OutOfRange = 304,
    WrongTableSize = 305,
    BadRuleString = 306,
    BadColour = 307,

    PastLimit = 401,

    UnusedState = 901,
    StateNeverWritten = 902,
    RuleNeverMatches = 903,
    ParamAlreadySet = 904,
    BlockOverridden = 905,
    MissingFile = 906,
    IdleUse = 907,
    DoubtfulTable = 908,
}

internal static class DiagnosticCodes
{
    public static string Id(this DiagnosticCode code) => FormattableString.Invariant($"CA{(int)code:0000}");

    public static Severity Severity(this DiagnosticCode code) =>
        (int)code >= 900 ? Diagnostics.Severity.Warning : Diagnostics.Severity.Error;
}
