namespace DpUnfairnessSql.Files.Text;

/// <summary>Refuses a line past the limit as it is read, so that no parser holds all of it.</summary>
internal sealed class LineLimitedReader(InputFile file, TextReader inner) : TextReader
{
    private long _line = 1;
    private long _lineLength;

    public override int Read()
    {
        int next = inner.Read();
        if (next >= 0)
        {
            Count([(char)next]);
        }

        return next;
    }

    public override int Peek() => inner.Peek();

    public override int Read(char[] buffer, int index, int count)
    {
        // In pieces, since only the line that a piece ends in is measured.
        int read = inner.Read(buffer, index, Math.Min(count, FileLimits.MaxLineLength));
        Count(buffer.AsSpan(index, read));
        return read;
    }

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }

    private void Count(ReadOnlySpan<char> text)
    {
        int lastBreak = text.LastIndexOfAny('\n', '\r');
        _line += text.Count('\n');
        _lineLength = lastBreak < 0 ? _lineLength + text.Length : text.Length - lastBreak - 1;
        if (_lineLength > FileLimits.MaxLineLength)
        {
            throw file.Fault(_line, "this line is longer than the limit of 4 million characters");
        }
    }
}
