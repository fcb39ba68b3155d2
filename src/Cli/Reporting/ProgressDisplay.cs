using CaLang.Runtime;
using Spectre.Console;

namespace CaLang.Cli.Reporting;

/// <summary>Shows a bar for each stage of slow work, on a terminal only, and prints warnings above the bars.</summary>
internal sealed class ProgressDisplay(Terminal terminal) : IProgress<WorkProgress>
{
    private const string EraseDown = "\e[0J";

    private readonly Lock gate = new();
    private Action<WorkProgress>? showProgress;
    private Action<string>? showLine;

    public WorkContext Context(int? threads) => new()
    {
        Threads = threads ?? WorkContext.Default.Threads,
        Progress = terminal.IsInteractive ? this : null,
        Warning = Warn,
        Cancellation = terminal.Cancellation,
    };

    public T While<T>(Func<T> work) => terminal.IsInteractive ? WithBars(work) : work();

    public void Report(WorkProgress value)
    {
        lock (gate)
            showProgress?.Invoke(value);
    }

    /// <summary>Prints a line above the bars.</summary>
    public void Note(string line)
    {
        lock (gate)
            (showLine ?? terminal.Error.WriteLine)(Terminal.Printable(line));
    }

    private void Warn(string message) => Note($"warning: {message}");

    private T WithBars<T>(Func<T> work)
    {
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(terminal.Error), Interactive = InteractionSupport.Yes });
        return console.Progress().AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
            .Start(bars =>
            {
                var stages = new Dictionary<string, ProgressTask>();

                // Spectre hides the cursor, and a process that is killed or suspended could not bring it back.
                console.Cursor.Show();

                // The line lands on top of the bars, which are drawn again below it. As a control code it is not wrapped or restyled.
                showLine = console.Profile.Capabilities.Ansi
                    ? line => console.Write(new ControlCode($"{EraseDown}{line}{Environment.NewLine}"))
                    : line => console.WriteLine(line);
                showProgress = progress =>
                {
                    if (!stages.TryGetValue(progress.Stage, out ProgressTask? bar))
                    {
                        foreach (ProgressTask earlier in stages.Values)
                            earlier.Value(1).StopTask();
                        stages[progress.Stage] = bar = bars.AddTask(Markup.Escape(progress.Stage), maxValue: 1);
                    }

                    bar.Value = progress.Fraction;
                };
                try
                {
                    return work();
                }
                finally
                {
                    (showProgress, showLine) = (null, null);
                }
            });
    }
}
