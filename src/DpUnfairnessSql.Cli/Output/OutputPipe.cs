using System.IO.Pipes;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace DpUnfairnessSql.Cli.Output;

/// <summary>
/// Standard output as a pipe. The console's own stream drops what it writes once the reader has gone, and says nothing.
/// </summary>
internal static class OutputPipe
{
    private const int Descriptor = 1;

    // Closing a pipe whose handle it does not own never returns, so it must outlive every collection.
    private static TextWriter? _opened;

    /// <summary>Null if standard output is not a pipe, and on Windows.</summary>
    public static TextWriter? Open(Encoding encoding)
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
        {
            return null;
        }

        try
        {
            var handle = new SafePipeHandle(Descriptor, ownsHandle: false);
            return _opened ??= new StreamWriter(new AnonymousPipeClientStream(PipeDirection.Out, handle), encoding);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
