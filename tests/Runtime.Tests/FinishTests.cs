using CaLang.Ir;
using CaLang.Runtime.History;
using CaLang.Runtime.Voxels;

namespace CaLang.Runtime.Tests;

/// <summary>When the material channels take memory, and when they count in the hash.</summary>
public class FinishTests
{
    private static readonly Int3 Cell = new(1, 0, 0);

    [Theory]
    [InlineData("state NAME Rule: NAME(0) # -> state(NAME, 2) colour(red); Rule: NAME > 1 # -> off;")]
    [InlineData("param NAME = 0.5 Rule: # -> colourR(NAME) [NAME];")]
    [InlineData("NAME(a): a * 2; Rule: NAME(posX) > 1 # -> off;")]
    [InlineData("NAME(a): -> colour(a); Rule: # -> NAME(red);")]
    [InlineData("stage NAME(a) { Rule: # -> colour(a); } NAME(red);")]
    [InlineData("state kind: {soil, NAME} Rule: kind == NAME # -> state(kind, NAME);")]
    [InlineData("table NAME(2) = [1, 2] Rule: NAME(posX) > 1 # -> off;")]
    [InlineData("for NAME in sides { Rule: # -> NAME{on}; }")]
    [InlineData("paint(a): -> colour(a); with(NAME): -> NAME(red); unused(NAME): -> NAME(red); Rule: # -> with(paint);")]
    public void A_program_may_use_the_words_as_its_own_names(string rules)
    {
        foreach (string word in (string[])["roughness", "metallic", "glow", "bump", "coat"])
        {
            var program = RuleProgram.Parse(rules.Replace("NAME", word));
            Assert.False(program.NamesFinishes);
            Assert.Equal(RuleProgram.Parse(rules.Replace("NAME", "other")).PrintIr().Replace("other", word), program.PrintIr());
        }
    }

    [Theory]
    [InlineData("Rule: # -> colour(red); Rule: # -> off;", "", "")]
    [InlineData("unused: -> coat(red, 1); Rule: # -> colour(red);", "", "")]
    [InlineData("Rule: metallic > 0 # -> off;", "metallic", "")]
    [InlineData("Rule: # -> glow(1) [0];", "glow", "")]
    [InlineData("param glow = 2 Rule: # -> glow(glow) colour(red);", "glow", "glow")]
    [InlineData("Rule: # -> colour(red); Rule: coat > 0 # -> bump(1);", "bump bare", "bump bare")]
    public void Only_the_channels_that_rules_name_take_memory_and_only_those_they_set_are_written(
        string rules, string stored, string written)
    {
        Volume volume = Runs.Run(rules, EngineKind.Simd, Runs.FromPicture("###"));
        Assert.Equal((stored, written), (string.Join(' ', volume.StoredFinishes), string.Join(' ', volume.WrittenFinishes)));
        Assert.Equal(stored != "", RuleProgram.Parse(rules).NamesFinishes);
    }

    [Fact]
    public void The_hash_covers_a_channel_only_once_rules_have_set_it()
    {
        string plain = Runs.FromPicture("###").ComputeHash();
        Assert.Equal(plain, Runs.Run("Rule: metallic > 2 # -> off;", EngineKind.Simd, WithMetal()).ComputeHash());
        Assert.Equal(plain, Runs.Run("Rule: # -> metallic(0);", EngineKind.Simd, WithMetal()).ComputeHash());

        string[] different = ["metallic(1)", "metallic(0.5)", "metallic(metallic)", "roughness(1)", "glow(1)", "state(glow, 1)"];
        Volume[] volumes = [.. different.Select(each => Runs.Run($"state glow Rule: # -> {each};", EngineKind.Simd, WithMetal()))];
        Assert.Distinct(volumes.Select(volume => volume.ComputeHash()).Append(plain));
        Assert.All(volumes, volume => Assert.Equal(volume.ComputeHash(), volume.Clone().ComputeHash()));
    }

    [Fact]
    public void Winding_back_undoes_that_a_channel_was_set()
    {
        var program = RuleProgram.Parse("Rule: # -> colour(red); Rule: posX == 0 # -> metallic(0.5); Rule: posX == 2 # -> off;");
        using var plain = new Simulation(program, WithMetal());
        List<string> hashes = [plain.Volume.ComputeHash()];
        while (plain.StepRule())
            hashes.Add(plain.Volume.ComputeHash());

        using var timeline = new Timeline(() => new Simulation(program, WithMetal()), long.MaxValue, WorkContext.Default);
        foreach (int position in (int[])[3, 1, 2, 0])
        {
            timeline.Seek(position);
            Assert.Equal(hashes[position], timeline.Volume.ComputeHash());
        }
    }

    [Fact]
    public void What_rules_that_name_no_channel_leave_in_an_off_cell_never_comes_back()
    {
        Volume volume = Runs.Run("Rule: # -> off;", EngineKind.Simd, WithMetal());
        Runs.Run("Rule: off # -> glow(1);", EngineKind.Simd, volume);
        Assert.Equal(0, volume.Numbers(Channel.Metallic)[Cell]);
    }

    // As the voxeliser leaves a model that has some metal.
    private static Volume WithMetal()
    {
        Volume volume = Runs.FromPicture("###");
        volume.Numbers(Channel.Metallic)[Cell] = Channel.Metallic.Format.Pack(1);
        return volume;
    }
}
