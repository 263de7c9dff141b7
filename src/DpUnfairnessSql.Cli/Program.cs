using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using DpUnfairnessSql.Cli;
using DpUnfairnessSql.Cli.Files;
using DpUnfairnessSql.Cli.Output;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (OperatingSystem.IsWindows())
{
    Console.OutputEncoding = utf8;
}

using var input = new StreamReader(Console.OpenStandardInput(), utf8);
var output = new StreamWriter(Console.OpenStandardOutput(), utf8);
var errors = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
using var cancellation = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop);

bool interactive = !Console.IsErrorRedirected && !Console.IsOutputRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
return (int)Dpfair.Run(args, new Terminal(input, output, errors, interactive, cancellation.Token));

// Work that does not heed the token is cut short. That is safe: charges are on disk before values exist.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = true;
    _ = Task.Delay(TimeSpan.FromSeconds(1.5)).ContinueWith(
        _ =>
        {
            ScratchFolder.DeleteAll();
            Environment.Exit((int)ExitCode.Interrupted);
        },
        TaskScheduler.Default);
    cancellation.Cancel();
}
