using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CaLang.Binding.Builtins;
using CaLang.Syntax.Generated;

namespace CaLang.Compiler.Tests.Editing;

/// <summary>Holds the highlighting to the compiler. editors/vscode tests how it behaves.</summary>
public class TextMateTests
{
    [Fact]
    public void The_built_ins_are_those_of_the_catalogue() => Assert.Equal(
        Catalogue.All.Select(builtin => builtin.Name).Distinct().Order(StringComparer.Ordinal),
        WordsIn("builtins").Order(StringComparer.Ordinal));

    [Fact]
    public void Every_keyword_is_there()
    {
        HashSet<string> keywords =
        [
            .. Enumerable.Range(1, CaLangLexer.ruleNames.Length)
                .Select(type => CaLangLexer.DefaultVocabulary.GetLiteralName(type)?.Trim('\''))
                .OfType<string>().Where(word => word.All(char.IsLetter)),
        ];
        Assert.Contains("repeat", keywords);
        Assert.Superset(keywords, WordsIn("keywords").Concat(WordsIn("declarations")).ToHashSet());
    }

    private static IEnumerable<string> WordsIn(string group)
    {
        JsonNode grammar = JsonNode.Parse(File.ReadAllText(Repository.PathOf("editors/vscode/syntaxes/calang.tmLanguage.json")))!;
        return grammar["repository"]![group]!["patterns"]!.AsArray()
            .Select(pattern => ((string)pattern!["match"]!).Replace("colou?r", "colour").Replace("cent(?:re|er)", "centre"))
            .SelectMany(pattern => Regex.Matches(pattern.Replace(@"\b", " "), "[a-zA-Z][a-zA-Z0-9]*"))
            .Select(word => word.Value);
    }
}
