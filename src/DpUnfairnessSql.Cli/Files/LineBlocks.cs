namespace DpUnfairnessSql.Cli.Files;

/// <summary>Goes through a file's bytes in blocks of whole lines, in constant memory.</summary>
internal static class LineBlocks
{
    private const int BlockSize = 1 << 19;

    /// <summary>Stops at the first block that fails the test. A line longer than a block is cut between characters.</summary>
    public static bool All(InputFile file, Func<ReadOnlySpan<byte>, bool> test)
    {
        using FileStream stream = file.Open();
        byte[] buffer = new byte[BlockSize];
        for (int kept = 0; ;)
        {
            file.Cancellation.ThrowIfCancellationRequested();
            Span<byte> filled = buffer.AsSpan(0, kept + stream.ReadAtLeast(buffer.AsSpan(kept), BlockSize - kept, throwOnEndOfStream: false));
            if (filled.Length < BlockSize)
            {
                return test(filled);
            }

            int end = filled.LastIndexOf((byte)'\n') is >= 0 and int newline ? newline + 1 : Math.Max(1, filled.LastIndexOfAnyExceptInRange((byte)0x80, (byte)0xBF));
            if (!test(filled[..end]))
            {
                return false;
            }

            filled[end..].CopyTo(buffer);
            kept = filled.Length - end;
        }
    }
}
