using System.Buffers;

namespace DpUnfairnessSql.Cli.Files;

/// <summary>
/// Looks through a delimited file's bytes for what DuckDB's reader would take differently without complaint: rows of
/// bare separators, a repeated header, mixed line ends, a space before a quote, stray tabs, full-width letters,
/// totals at the end. A false alarm costs only time.
/// </summary>
internal static class TidinessScan
{
    public static bool Passes(InputFile file, byte delimiter)
    {
        var blank = SearchValues.Create([delimiter, .. " \"\r\u001a"u8]);
        byte[] start = file.FirstBytes(1 << 16);
        int headerLength = Array.IndexOf(start, (byte)'\n');
        if (headerLength <= 0 || MayEndWithTotals(file))
        {
            return false;
        }

        bool endsWithReturn = start[headerLength - 1] == '\r';
        byte[] header = [.. WithoutMark(start.AsSpan(0, headerLength))];
        int headers = 0;
        return LineBlocks.All(file, block =>
        {
            if ((delimiter != '\t' && block.Contains((byte)'\t')) || block.IndexOf(" \""u8) >= 0
                || block.IndexOf<byte>([0xEF, 0xBC]) >= 0 || block.IndexOf<byte>([0xEF, 0xBD]) >= 0
                || block.Count((byte)'\r') != (endsWithReturn ? block.Count((byte)'\n') : 0))
            {
                return false;
            }

            while (!block.IsEmpty)
            {
                int length = block.IndexOf((byte)'\n') is >= 0 and int newline ? newline : block.Length;
                ReadOnlySpan<byte> line = block[..length];
                block = block[Math.Min(length + 1, block.Length)..];
                bool isBareSeparators = line is not ([] or [(byte)'\r']) && blank.Contains(line[0]) && !line.ContainsAnyExcept(blank);
                if (isBareSeparators || (line.Length >= header.Length && WithoutMark(line).SequenceEqual(header) && ++headers > 1))
                {
                    return false;
                }
            }

            return true;
        });
    }

    private static bool MayEndWithTotals(InputFile file)
    {
        using FileStream stream = file.Open();
        stream.Position = Math.Max(0, stream.Length - 4096);
        string lastLine = new StreamReader(stream).ReadToEnd().TrimEnd().Split('\n')[^1];
        return lastLine.Contains("total", StringComparison.OrdinalIgnoreCase) || lastLine.Contains("sum", StringComparison.OrdinalIgnoreCase);
    }

    private static ReadOnlySpan<byte> WithoutMark(ReadOnlySpan<byte> line) => line is [0xEF, 0xBB, 0xBF, .. var rest] ? rest : line;
}
