using CaLang.Runtime.Discovery;

namespace CaLang.Runtime.Tests.Discovery;

public class SweepTests
{
    [Theory]
    [InlineData("-1..2", "-1|0|1|2")]
    [InlineData("0.1..0.3:0.1", "0.1|0.2|0.3")]
    [InlineData("1..10:4, 20", "1|5|9|20")]
    [InlineData("red,rgb(0, 1, 0),\"a,b\",../c", "red|rgb(0, 1, 0)|\"a,b\"|../c")]
    public void ListsAndRangesAreRead(string text, string expected)
    {
        var list = ValueList.Parse(text);
        Assert.Equal(expected, string.Join('|', Enumerable.Range(0, list.Count).Select(index => list[index])));
    }

    [Theory]
    [InlineData("5..1", "from low to high")]
    [InlineData("1..5:0", "not a range")]
    [InlineData("1..", "not a range")]
    [InlineData("0.1..0.5", "needs a step")]
    [InlineData("1,,2", "empty")]
    [InlineData("0..1:1e-27", "ten million")]
    [InlineData("1..6000000,1..6000000", "ten million")]
    public void WrongListsAreRefused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => ValueList.Parse(text)).Message);

    [Theory]
    [InlineData("", 1, 1)]
    [InlineData("OMPI_COMM_WORLD_RANK=2 OMPI_COMM_WORLD_SIZE=3 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=8", 3, 3)]
    [InlineData("SLURM_JOB_ID=7 SLURM_STEP_ID=0 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=4 SLURM_NTASKS=8", 2, 4)]
    [InlineData("SLURM_PROCID=0 SLURM_NTASKS=8", 1, 8)]
    [InlineData("SLURM_JOB_ID=7 SLURM_PROCID=0 SLURM_NTASKS=8", 1, 1)]
    public void TheLauncherNamesTheShard(string variables, int number, int count) => Assert.Equal(new Shard(number, count), In(variables));

    [Fact]
    public void ARankPastTheEndIsRefused() =>
        Assert.Contains("SLURM_PROCID=8", Assert.Throws<InputException>(() => In("SLURM_PROCID=8 SLURM_NTASKS=8")).Message);

    private static Shard In(string variables) =>
        Shard.From(name => variables.Split(' ').Select(pair => pair.Split('=')).FirstOrDefault(pair => pair[0] == name)?[1]);
}
