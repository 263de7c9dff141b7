using System.Buffers;
using DpUnfairnessSql.Files.Text;

namespace DpUnfairnessSql.Files.Delimited;

/// <summary>
/// Looks through a delimited file's bytes for what DuckDB's reader would take differently without
/// complaint: rows of bare separators or dashes, a repeated header, mixed line ends, a space before
/// a quote. A false alarm costs only time.
/// </summary>
internal sealed class TidinessScan
{
    private const byte LineFeed = (byte)'\n';
    private const byte Return = (byte)'\r';

    private readonly SearchValues<byte> _blank;
    private readonly byte[] _header;
    private readonly bool _endsWithReturn;
    private int _headersSeen;

    private TidinessScan(byte delimiter, ReadOnlySpan<byte> firstLine)
    {
        _blank = SearchValues.Create([delimiter, .. " \t\"\r\u001a\u00A0\u3000-=_+|"u8]);
        _header = [.. firstLine.ToArray().Where(IsSignificant).Select(Folded)];
        _endsWithReturn = firstLine[^1] == Return;
    }

    public static bool Passes(InputFile file, byte delimiter)
    {
        byte[] start = file.FirstBytes(1 << 16);
        int headerLength = Array.IndexOf(start, LineFeed);
        if (headerLength <= 0)
        {
            return false;
        }

        var scan = new TidinessScan(delimiter, start.AsSpan(0, headerLength));
        return LineBlocks.All(file, block => scan.HasTidyBytes(block) && scan.HasTidyLines(block));
    }

    private bool HasTidyBytes(ReadOnlySpan<byte> block)
    {
        bool hasSpaceBeforeQuote = block.IndexOf(" \""u8) >= 0;
        int expectedReturns = _endsWithReturn ? block.Count(LineFeed) : 0;
        bool hasMixedLineEnds = block.Count(Return) != expectedReturns;
        return !hasSpaceBeforeQuote && !hasMixedLineEnds;
    }

    private bool HasTidyLines(ReadOnlySpan<byte> block)
    {
        while (!block.IsEmpty)
        {
            int newline = block.IndexOf(LineFeed);
            ReadOnlySpan<byte> line = newline >= 0 ? block[..newline] : block;
            block = newline >= 0 ? block[(newline + 1)..] : [];
            if (IsBareSeparators(line))
            {
                return false;
            }

            if (IsHeader(line))
            {
                _headersSeen++;
            }
        }

        return _headersSeen <= 1;
    }

    private bool IsBareSeparators(ReadOnlySpan<byte> line)
    {
        bool isEmpty = line is [] or [Return];

        // The first byte clears nearly every line, at less cost than a search.
        return !isEmpty && _blank.Contains(line[0]) && !line.ContainsAnyExcept(_blank);
    }

    // Nearly every line differs at its first letter.
    private bool IsHeader(ReadOnlySpan<byte> line)
    {
        int matched = 0;
        foreach (byte next in line)
        {
            if (IsSignificant(next) && (matched == _header.Length || Folded(next) != _header[matched++]))
            {
                return false;
            }
        }

        return matched == _header.Length;
    }

    // A repeat may differ in spaces, quotes and letter case, and so in any byte beyond ASCII.
    private static bool IsSignificant(byte value) => value is > (byte)' ' and < 0x80 and not ((byte)'"' or (byte)'\'');

    private static byte Folded(byte value) => (byte)(value | 0x20);
}
