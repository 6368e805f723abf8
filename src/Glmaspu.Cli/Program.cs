using System.Runtime.InteropServices;
using System.Text;
using Glmaspu.Cli;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
using var stop = new CancellationTokenSource();

// The first signal asks the work to stop cleanly; a second one ends the process.
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested;
    stop.Cancel();
}

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
return new Terminal(Console.Out, Console.Error, canRedraw: !Console.IsErrorRedirected, stop.Token).Run(args);
