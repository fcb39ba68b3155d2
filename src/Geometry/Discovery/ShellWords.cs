namespace CaLang.Geometry.Discovery;

/// <summary>Writes commands for a POSIX shell, in which every word stays one word and nothing is expanded.</summary>
internal static class ShellWords
{
    public static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    /// <summary>A path that cannot be taken for an option.</summary>
    public static string PathWord(string path) => path.StartsWith('-') ? "./" + path : path;

    /// <summary>The options of <c>calang run</c> that load a model this way. Defaults are left out.</summary>
    public static IEnumerable<(string Option, string Value)> Of(LoadOptions load)
    {
        var usual = new LoadOptions();
        (string Option, object? Value, object? Usual)[] options =
        [
            ("--resolution", load.Resolution, usual.Resolution), ("--margin", load.Margin, usual.Margin), ("--up", load.Up, usual.Up),
            ("--fill", load.Fill, usual.Fill), ("--terrain-height", load.TerrainHeight, usual.TerrainHeight),
        ];
        return options.Where(each => !Equals(each.Value, each.Usual))
            .Select(each => (each.Option, FormattableString.Invariant($"{each.Value}").ToLowerInvariant()));
    }

    private static string Quote(string word) =>
        word is [not '=', ..] && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "_-+=.,:/".Contains(letter))
            ? word
            : $"'{word.Replace("'", @"'\''")}'";
}
