namespace DpUnfairnessSql.Files.Text;

/// <summary>Goes through a file's bytes in blocks of whole lines, in constant memory.</summary>
internal static class LineBlocks
{
    private const int BlockSize = 1 << 19;

    /// <summary>
    /// Stops at the first block that fails the test. A line longer than a block is cut between
    /// characters.
    /// </summary>
    public static bool All(InputFile file, Func<ReadOnlySpan<byte>, bool> test)
    {
        using FileStream stream = file.Open();
        byte[] buffer = new byte[BlockSize];
        int kept = 0;
        while (true)
        {
            file.Cancellation.ThrowIfCancellationRequested();
            Span<byte> free = buffer.AsSpan(kept);
            int read = stream.ReadAtLeast(free, free.Length, throwOnEndOfStream: false);
            Span<byte> filled = buffer.AsSpan(0, kept + read);
            if (filled.Length < BlockSize)
            {
                return test(filled);
            }

            int end = EndOfBlock(filled);
            if (!test(filled[..end]))
            {
                return false;
            }

            filled[end..].CopyTo(buffer);
            kept = filled.Length - end;
        }
    }

    private static int EndOfBlock(ReadOnlySpan<byte> bytes)
    {
        int lastNewline = bytes.LastIndexOf((byte)'\n');
        if (lastNewline >= 0)
        {
            return lastNewline + 1;
        }

        // In UTF-8, a byte from 0x80 to 0xBF continues a character.
        int lastCharacter = bytes.LastIndexOfAnyExceptInRange((byte)0x80, (byte)0xBF);
        return Math.Max(1, lastCharacter);
    }
}
