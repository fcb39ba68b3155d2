using System.Runtime.InteropServices;
using CaLang.Cli;

using var output = new StandardStream(StandardStream.WasGiven(StandardStream.Output) ? Console.Out : null);
using var error = new StandardStream(StandardStream.WasGiven(StandardStream.Error) ? Console.Error : null);

// The progress bars ask the console for its width only if they write to its own stream.
Console.SetError(error);

using var stop = new CancellationTokenSource();

// The first signal lets the work clean up after itself; a second ends the process at once.
void OnSignal(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested;
    stop.Cancel();
}

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, OnSignal);

var terminal = new Terminal(output, Console.Error, IsInteractive: !Console.IsErrorRedirected, stop.Token);
int code = App.Run(args, terminal);

// A script must not take a result that was cut short for a whole one.
return code == 0 && output.Failure is { } cause
    ? (int)terminal.Fail(ExitCode.BadInput, $"The work is done, but standard output cannot be written: {cause}.")
    : code;
