using System.Diagnostics;

namespace DpUnfairnessSql.Ledger;

/// <summary>A lock among threads and processes that outlasts a transaction. A process that dies lets it go.</summary>
internal static class LedgerLock
{
    private const int RetryMilliseconds = 20;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    /// <summary>The file stays, since deleting it would let two runs lock two files of one name.</summary>
    public static IDisposable Take(string path, CancellationToken cancellation = default)
    {
        long start = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, bufferSize: 0);
            }
            catch (IOException) when (File.Exists(path) && Stopwatch.GetElapsedTime(start) < Patience)
            {
                cancellation.ThrowIfCancellationRequested();
                Thread.Sleep(RetryMilliseconds);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw UnfairnessException.Of(
                    ProblemCode.Ledger, "ledger", column: null, $"cannot be locked: {error.Message.TrimEnd('.')}");
            }
        }
    }
}
