using System.IO.Enumeration;

namespace CaLang.Cli.Arguments;

/// <summary>Finds the rule files that a list of files and folders stands for.</summary>
internal static class RuleFiles
{
    /// <summary>Each file as given, and the .ca files under each folder in order. Hidden and linked folders are left out.</summary>
    public static List<string> Under(string[] paths) =>
        [.. paths.SelectMany(path => Directory.Exists(path) ? InFolder(path) : [path]).Distinct()];

    /// <summary>The .ca files in a folder, in order.</summary>
    public static List<string> Search(string folder, bool recurse)
    {
        var options = new EnumerationOptions { RecurseSubdirectories = recurse };
        return [.. new FileSystemEnumerable<string>(folder, (ref entry) => entry.ToSpecifiedFullPath(), options)
        {
            ShouldIncludePredicate = (ref entry) =>
                !entry.IsDirectory && entry.FileName.EndsWith(".ca", StringComparison.OrdinalIgnoreCase),
            ShouldRecursePredicate = (ref entry) => !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
        }.Order(StringComparer.Ordinal)];
    }

    private static List<string> InFolder(string folder) => Search(folder, recurse: true) is { Count: > 0 } files
        ? files
        : throw InputException.InFile(folder, null, "there is no .ca file in this folder.");
}
