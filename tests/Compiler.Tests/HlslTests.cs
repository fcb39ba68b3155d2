using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CaLang.Compiler.Tests;

/// <summary>What the shaders look like. Runtime.Tests runs them.</summary>
public class HlslTests
{
    [Theory]
    [InlineData("life", """
        grid 64, 64, 64 wrap
        repeat 20 until stable {
            first {
                Rule: on  # !(count(moore, on) in 5..7) -> off;
                Rule: off # count(moore, on) == 6 -> on;
            }
        }
        """)]
    [InlineData("moss", """
        skin 5
        state moss
        tangent { Rule: moss # +x{ off -y{on} } -> +x{ colour(green) state(moss, 1) } [0.4]; }
        """)]
    [InlineData("values", """
        state kind: {soil, moss, tree}, age
        table rate(3) = [0, 0.5, 2]
        Rule: material("hull") # -> state(kind, mode(faces, kind)) state(age, sqrt(age / rate(step)) + hash(posX, sdf));
        """)]
    public Task A_pass_and_its_manifest_are_as_approved(string name, string rules)
    {
        IReadOnlyDictionary<string, string> files = Emit(rules);
        return Verify(files["pass0.hlsl"] + "\n" + files["manifest.json"]).UseDirectory("Snapshots").UseFileName($"Hlsl.{name}");
    }

    [Fact]
    public void Another_host_is_told_what_is_hidden_and_refused_a_survey()
    {
        string manifest = RuleProgram.Parse("where posY > 1 { Rule: # -> +x{off}; }").ToHlsl()["manifest.json"];
        Assert.Contains("\"hidden\": true", manifest);
        Assert.Contains("\"upkeep\": true", manifest);
        Assert.Contains("'sky' is measured", Assert.Throws<InputException>(RuleProgram.Parse("Rule: sky > 0 # -> off;").ToHlsl).Message);
        Assert.Contains(
            "256 at this resolution",
            Assert.Throws<InputException>(RuleProgram.Parse("Rule: count(ball(resolution), on) > 0 # -> off;").ToHlsl).Message);
    }

    [Fact]
    public void Names_and_text_stay_out_of_the_code()
    {
        const string Material = "*/ é ??/";
        IReadOnlyDictionary<string, string> files = Emit(
            $"state float, main, Size, cell Rule: material(\"{Material}\") // \u202E #error \\\n"
            + " # -> state(float, 1) state(main, 1) state(Size, 1) state(cell, 1);",
            path: "a\n#error\\.ca");
        string[] lines = files["pass0.hlsl"].Split('\n');
        Assert.All(lines, line => Assert.Matches(@"^[ -\[\]-~]*$", line));
        Assert.DoesNotContain(lines, line => line.Contains("??", StringComparison.Ordinal));

        string code = string.Join('\n', lines.Where(line => !line.StartsWith("//", StringComparison.Ordinal)));
        Assert.DoesNotMatch(@"#error|\*/", code);
        Assert.Equal(
            ["float", "main", "Size", "cell"], Regex.Matches(code, @"Channel STATE\d+_(\w+) =").Select(match => match.Groups[1].Value));
        Assert.Contains(JsonNode.Parse(files["manifest.json"])!["channels"]!.AsArray(), channel => (string?)channel!["name"] == Material);
    }

    private static IReadOnlyDictionary<string, string> Emit(string rules, string path = "rules.ca") =>
        new Compilation([new RuleFile(path) { Text = rules }]).ProgramOrThrow().ToHlsl();
}
