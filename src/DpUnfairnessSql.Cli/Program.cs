using System.Runtime.InteropServices;
using System.Text;
using DpUnfairnessSql.Cli;
using DpUnfairnessSql.Cli.Commands;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Files;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (OperatingSystem.IsWindows())
{
    Console.OutputEncoding = utf8;
}

using var input = new StreamReader(Console.OpenStandardInput(), utf8);
Stream standardOutput = Console.OpenStandardOutput();
StreamWriter output = Console.IsOutputRedirected
    ? new StreamWriter(standardOutput, utf8)
    : new ScreenWriter(standardOutput, utf8) { Width = Math.Max(Console.WindowWidth, Wrapping.StandardWidth) };
var errors = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
using var cancellation = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop);

bool isRedirected = Console.IsErrorRedirected || Console.IsOutputRedirected;
bool isInteractive = !isRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
var terminal = new Terminal(input, output, errors, isInteractive, cancellation.Token)
{
    OpenPipe = () => OutputPipe.Open(utf8),
};
return (int)Dpfair.Run(args, terminal);

void Stop(PosixSignalContext signal)
{
    signal.Cancel = true;
    _ = ExitSoon();
    cancellation.Cancel();
}

// Cuts short work that does not heed the token. That is safe: charges are on disk before values exist.
static async Task ExitSoon()
{
    await Task.Delay(TimeSpan.FromSeconds(1.5));
    ScratchFolder.DeleteAll();
    Environment.Exit((int)ExitCode.Interrupted);
}
