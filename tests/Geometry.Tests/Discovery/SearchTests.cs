using CaLang.Geometry.Discovery;
using CaLang.Geometry.Formats.Images;
using CaLang.Runtime;
using CaLang.Runtime.Discovery;

namespace CaLang.Geometry.Tests.Discovery;

public sealed class SearchTests : IDisposable
{
    private static readonly string Fixture = Repository.PathOf("tests/Geometry.Tests/Discovery/Version1");

    private readonly ScratchFolder scratch = new();
    private readonly SearchOptions options;

    public SearchTests()
    {
        string rules = scratch.Write("bar.ca", File.ReadAllText(Path.Combine(Fixture, "bar.ca")));
        options = new SearchOptions
        {
            Rules = [new RuleFile(rules)],
            Vary = [("length", ValueList.Parse("0..6:3"))],
            Seeds = ValueList.Parse("0,5"),
        };
    }

    private string Folder => scratch.PathOf("found");

    private string Log => Path.Combine(Folder, "trials", "1-of-1.log");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void EveryCombinationRunsOnceInOrder()
    {
        SearchResults results = Search.Run(options, Folder);
        Assert.Equal(
            [("0", 0, 0), ("0", 5, 0), ("3", 0, 12), ("3", 5, 12), ("6", 0, 24), ("6", 5, 24)],
            results.Trials.Select(trial => (trial.Values[0], trial.Seed, trial.Growth.Cells)));
        Assert.Equal(
            ["3.png", "4.png", "5.png", "6.png"], Directory.GetFiles(Path.Combine(Folder, "thumbnails")).Select(Path.GetFileName).Order());
        Assert.Equal(0, Search.Run(options, Folder).NewTrials);
    }

    [Fact]
    public void EveryTrialSeesTheFilesAsTheyWereAtTheStart()
    {
        string rules = scratch.Write("fill.ca", """
            grid 8, 1, 1
            table width(1) = "width.csv"
            input hole = "hole.csv"
            Rule: off posX < width(0) # hole{off} -> on;
            """);
        string[] files = [rules, scratch.Write("width.csv", "5"), scratch.Write("hole.csv", "x,y,z\n0,0,0")];
        var context = new WorkContext { Threads = 1, Progress = new Listener(_ => Array.ForEach(files, File.Delete)) };
        SearchResults results = Search.Run(new() { Rules = [new RuleFile(rules)], Seeds = ValueList.Parse("1..3") }, Folder, null, context);
        Assert.False(File.Exists(rules));
        Assert.Equal([4, 4, 4], results.Trials.Select(trial => trial.Growth.Cells));
    }

    [Fact]
    public void AThumbnailShowsTheCellsInTheirColour()
    {
        Trial trial = Search.Run(options, Folder).Trials[^1];
        RgbaImage picture = ImageReader.Read(Path.Combine(Folder, trial.Thumbnail!));
        bool IsRed(int x, int y) => picture.Pixels[4 * (y * picture.Width + x)] > 2 * picture.Pixels[4 * (y * picture.Width + x) + 2];
        int middle = picture.Width / 2;
        Assert.Equal((true, false, false), (IsRed(middle, middle), IsRed(middle, 8), IsRed(1, middle)));
    }

    [Fact]
    public void ShardsMergeIntoTheFilesOfOneRun()
    {
        Search.Run(options, scratch.PathOf("whole"), context: new WorkContext { Threads = 1 });
        int[] ran = new int[4];
        Parallel.For(0, 4, index => ran[index] = Search.Run(options, Folder, new Shard(index + 1, 4)).NewTrials);
        Assert.Equal([2, 2, 1, 1], ran);
        Assert.Equal(Results(scratch.PathOf("whole")), Results(Folder));
    }

    [Fact]
    public void AnotherNumberOfShardsRepeatsNothing()
    {
        Search.Run(options, Folder, new Shard(2, 3));
        Assert.Equal(4, Search.Run(options, Folder).NewTrials);
    }

    [Fact]
    public void ALogCutAtAnyByteKeepsItsWholeLinesAndTakesMore()
    {
        IReadOnlyList<Trial> trials = Search.Run(options, Folder, new Shard(1, 3), new WorkContext { Threads = 1 }).Trials;
        File.Move(Path.Combine(Folder, "trials", "1-of-3.log"), Log);
        (byte[] whole, var manifest) = (File.ReadAllBytes(Log), SearchManifest.Read(Path.Combine(Folder, "search.json")));
        var strict = new WorkContext { Warning = Assert.Fail };
        for (int length = 0; length <= whole.Length; length++)
        {
            File.WriteAllBytes(Log, whole[..length]);
            int lines = whole.AsSpan(0, length).Count((byte)'\n');
            Assert.Equal(lines, TrialLog.Read(Log, manifest, strict).Count());
            using (var log = new TrialLog(Log))
                trials.Skip(lines).ToList().ForEach(log.Append);
            Assert.Equal(whole, File.ReadAllBytes(Log));
        }
    }

    [Fact]
    public void TornAndDamagedFilesAreMadeAgain()
    {
        Search.Run(options, Folder, context: new WorkContext { Threads = 1 });
        List<string> expected = Results(Folder), warnings = [];
        File.WriteAllText(Log, File.ReadAllText(Log)[..^9].Replace("\"trial\":2,", "\"trial\":1,"));
        File.WriteAllBytes(Path.Combine(Folder, "thumbnails", "3.png"), []);
        File.WriteAllBytes(Path.Combine(Folder, "thumbnails", "6.png"), [0x89]);

        Assert.Equal(3, Search.Run(options, Folder, context: new WorkContext { Warning = warnings.Add }).NewTrials);
        Assert.Equal(expected, Results(Folder));
        Assert.Contains("1-of-1.log(2): the line is damaged", Assert.Single(warnings));
    }

    [Fact]
    public void AKillBeforeTheManifestLeavesAUsableFolder()
    {
        scratch.Write("found/.scratch/folder.lock", "");
        scratch.Write("found/.scratch/draft.tmp", "{ \"format\": \"cal");
        Assert.Equal(6, Search.Run(options, Folder).NewTrials);
    }

    [Fact]
    public void ACancelledSearchReportsWhatItHasAndIgnoresEditsMeanwhile()
    {
        using var stop = new CancellationTokenSource();
        var progress = new Listener(fraction =>
        {
            File.WriteAllText(options.Rules[0].Path, "not rules");
            if (fraction >= 0.5)
                stop.Cancel();
        });
        var context = new WorkContext { Threads = 1, Progress = progress, Cancellation = stop.Token };
        Assert.Throws<OperationCanceledException>(() => Search.Run(options, Folder, context: context));
        Assert.Equal(1 + 3, File.ReadAllLines(Path.Combine(Folder, "results.csv")).Length);
    }

    [Fact]
    public void ADifferentSearchIsRefusedAndNothingChanges()
    {
        Search.Run(options, Folder);
        List<string> before = Results(Folder);
        string Refusal(SearchOptions other) => Assert.Throws<InputException>(() => Search.Run(other, Folder)).Message;

        Assert.Contains(
            "--vary was 'length=0..6:3' and is now 'length=1'", Refusal(options with { Vary = [("length", ValueList.Parse("1"))] }));
        Assert.Contains("--seeds was '0,5' and is now '0'", Refusal(options with { Seeds = null }));
        Assert.Contains("--resolution was not given and is now '9'", Refusal(options with { Load = new LoadOptions { Resolution = 9 } }));
        Assert.Contains("--set width was not given and is now '3'", Refusal(options with
        {
            Compile = new CompileOptions { Settings = new Dictionary<string, string> { ["width"] = "3" } },
        }));
        Assert.Contains("is now 'bar.ca:2'", Refusal(options with { Rules = [options.Rules[0] with { Steps = 2 }] }));
        File.AppendAllText(options.Rules[0].Path, "Rule: on # -> off;");
        Assert.Contains("bar.ca has changed", Refusal(options));
        Assert.Equal(before, Results(Folder));
    }

    [Fact]
    public void AFolderOfOtherFilesIsLeftAlone()
    {
        string page = scratch.Write("found/index.html", "mine");
        Assert.Contains("holds other files", Assert.Throws<InputException>(() => Search.Run(options, Folder)).Message);
        Assert.Equal([page], Directory.GetFileSystemEntries(Folder));
    }

    [Fact]
    public void OneShardRunsOnlyOnceAtATime()
    {
        using IDisposable other = new SearchFolder(Folder, WorkContext.Default).Claim(Shard.Whole);
        Assert.Contains("another process", Assert.Throws<InputException>(() => Search.Run(options, Folder)).Message);
    }

    [Fact]
    public void AValueThatDoesNotCompileSparesTheOthers()
    {
        SearchOptions mixed = options with { Vary = [("length", ValueList.Parse("1,red,2"))], Seeds = null };
        Assert.Contains("length=red", Assert.Throws<InputException>(() => Search.Run(mixed, Folder)).Message);
        Assert.Equal([1, 3], SearchResults.Read(Folder).Trials.Select(trial => trial.Number));
    }

    [Fact]
    public void ALongClassGoesOnToFurtherPages()
    {
        SearchOptions many = options with { Vary = [("length", ValueList.Parse("0"))], Seeds = ValueList.Parse("0..501") };
        Search.Run(many, Folder);
        string[] pages = [File.ReadAllText(Path.Combine(Folder, "index.html")), File.ReadAllText(Path.Combine(Folder, "stagnant-2.html"))];
        Assert.Equal([ContactSheet.PageLength, 2], pages.Select(page => page.AsSpan().Count("<figure>")));
        Assert.Contains("href=\"stagnant-2.html\"", pages[0]);
    }

    // The fixture is half of a search as version 1 wrote it. It must never be written afresh.
    [Fact]
    public void AVersion1FolderOpensAndResumes()
    {
        foreach (string file in Directory.GetFiles(Path.Combine(Fixture, "found"), "*", SearchOption.AllDirectories))
            scratch.Write(Path.GetRelativePath(Fixture, file), File.ReadAllBytes(file));
        SearchResults stored = SearchResults.Read(Folder);
        Assert.Equal((6, "length"), (stored.Planned, Assert.Single(stored.Params)));
        Assert.Equal([2, 4, 6], stored.Trials.Select(trial => trial.Number));
        Assert.Equal(new Growth(GrowthClass.Candidate, 24, 1, 24.0 / 512, 0.75, 0, 0), stored.Trials[2].Growth);
        Assert.Equal("calang run bar.ca --set length=6 --seed 5 -o trial-6.png", stored.CommandFor(stored.Trials[2]));
        Assert.Equal(3, Search.Run(options, Folder).NewTrials);
    }

    [Theory]
    [InlineData("{\"format\": \"calang search\", \"version\": 2}", "format version 2")]
    [InlineData("{\"format\": \"calang search\", \"version\": 1}", "damaged")]
    [InlineData("[", "damaged")]
    public void AnUnknownManifestIsRefused(string manifest, string cause)
    {
        scratch.Write("found/search.json", manifest);
        Assert.Contains(cause, Assert.Throws<InputException>(() => SearchResults.Read(Folder)).Message);
    }

    private static List<string> Results(string folder) =>
    [
        .. Directory.GetFiles(folder).Concat(Directory.GetFiles(Path.Combine(folder, "thumbnails"))).Order()
            .Select(file => $"{Path.GetFileName(file)} {Convert.ToBase64String(File.ReadAllBytes(file))}"),
    ];

    /// <summary>Hears, after each trial, what share of them is done.</summary>
    private sealed class Listener(Action<double> hear) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value)
        {
            if (value.Stage == "Searching")
                hear(value.Fraction);
        }
    }
}
