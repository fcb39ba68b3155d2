using System.Diagnostics;

namespace CaLang.Cli.Tests;

public class LanguageServerTests
{
    [SkippableFact]
    public void A_real_client_gets_every_feature()
    {
        OutsideTool.Require(Directory.Exists(Repository.PathOf("tests/node_modules/vscode-jsonrpc")), "vscode-jsonrpc (npm ci in tests)");
        string script = Repository.PathOf("tests/language-server.test.mjs");
        Outcome outcome = Tool.Run(new ProcessStartInfo("node", ["--test", "--test-timeout=300000", script])
        {
            Environment = { ["CALANG_TOOL"] = Tool.File },
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        Assert.True(outcome.ExitCode == 0, outcome.Out + outcome.Error);
    }
}
