using System.Runtime.InteropServices;
using CaLang.Cli;

using var stop = new CancellationTokenSource();

// The first signal lets the work clean up after itself; a second ends the process at once.
void OnSignal(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested;
    stop.Cancel();
}

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
return App.Run(args, new Terminal(Console.Out, Console.Error, IsInteractive: !Console.IsErrorRedirected, stop.Token));
