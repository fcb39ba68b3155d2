using CaLang.Geometry.Formats.Images;

namespace CaLang.Geometry.Tests.Images;

public sealed class HelperProgramTests
{
    private static readonly HelperProgram Shell = new("sh", "The shell", "Install it.", "Try another.");

    [SkippableFact]
    public void It_gives_its_output_or_its_last_words()
    {
        Assert.Equal([1, 2, 1, 2], Run("cat in in >out.5"));
        Assert.Equal(
            "a.glb: The shell failed on the file (exit code 3), and says 'no good'. Try another.",
            Assert.Throws<InputException>(() => Run("echo no good >&2; echo bye; exit 3")).Message);
    }

    [SkippableFact]
    public void Cancelling_ends_it() =>
        Assert.Throws<OperationCanceledException>(() => Run("exec sleep 1000", new CancellationToken(canceled: true)));

    [Fact]
    public void A_missing_one_is_named_with_how_to_get_it() => Assert.Equal(
        "a.glb: The shell is not on the PATH. Install it.",
        Assert.Throws<InputException>(() => (Shell with { Program = "no-such-program" }).Run("a.glb", 0, ".", [], default)).Message);

    private static byte[] Run(string script, CancellationToken cancellation = default)
    {
        OutsideTool.Require(Shell.Location is not null, "sh");
        return Shell.Convert("a.glb", ("in", new byte[] { 1, 2 }), "out.*", ["-c", script], cancellation);
    }
}
