using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace DpUnfairnessSql.Files.Text;

/// <summary>
/// Settles a text file's encoding, from its byte-order mark, the user or its bytes.
/// </summary>
internal static class EncodingDetection
{
    static EncodingDetection() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Encoding Detect(InputFile file)
    {
        byte[] start = file.FirstBytes(4096);
        if (FromByteOrderMark(start) is string marked)
        {
            return Named(file, marked);
        }

        if (file.Settings.Encoding is string given)
        {
            // UTF-8 is still checked below, since DuckDB may read the bytes where they lie.
            Encoding chosen = Named(file, given);
            if (chosen.CodePage != Encoding.UTF8.CodePage)
            {
                return chosen;
            }
        }

        bool hasNul = start.Contains((byte)0);
        string detected = hasNul ? Utf16WithoutMark(file, start) : Utf8OrWindows1252(file);
        return Named(file, detected);
    }

    private static string? FromByteOrderMark(byte[] start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => "utf-32",
        [0, 0, 0xFE, 0xFF, ..] => "utf-32BE",
        [0xFF, 0xFE, ..] => "utf-16",
        [0xFE, 0xFF, ..] => "utf-16BE",
        _ => null,
    };

    private static Encoding Named(InputFile file, string name)
    {
        bool lacksHyphen = name.Equals("utf8", StringComparison.OrdinalIgnoreCase);
        try
        {
            return Encoding.GetEncoding(
                lacksHyphen ? "utf-8" : name,
                EncoderFallback.ExceptionFallback,
                DecoderFallback.ExceptionFallback);
        }
        catch (ArgumentException)
        {
            throw file.Fault($"'{name}' is unknown", "Try utf-8, utf-16, windows-1252 or shift_jis", "encoding");
        }
    }

    // Separators and digits have a zero byte in UTF-16, always on the same side.
    private static string Utf16WithoutMark(InputFile file, byte[] start)
    {
        int Zeros(int side) => start.Where((value, index) => value == 0 && index % 2 == side).Count();

        int even = Zeros(0);
        int odd = Zeros(1);
        int strayZeros = Math.Min(even, odd);
        int threshold = (start.Length / 40) + (4 * strayZeros);
        if (Math.Max(even, odd) > threshold)
        {
            return odd > even ? "utf-16" : "utf-16BE";
        }

        int firstNul = Array.IndexOf(start, (byte)0);
        int linesBefore = start.AsSpan(0, firstNul).Count((byte)'\n');
        throw file.Fault(
            linesBefore + 1,
            "it holds a NUL byte, so it is not CSV, TSV, JSON Lines, Parquet, xlsx or DuckDB",
            $"If it is text, name its encoding with {FileOption.Encoding}");
    }

    private static string Utf8OrWindows1252(InputFile file)
    {
        if (LineBlocks.All(file, Utf8.IsValid))
        {
            return "utf-8";
        }

        (bool hasUtf8, long invalidLine) = SortNonAscii(file);
        if (hasUtf8 || file.Settings.Encoding is not null)
        {
            throw file.Fault(
                invalidLine,
                hasUtf8 ? "this line is not UTF-8, though other text in the file is" : "this line is not UTF-8",
                $"Mend the line, or name the encoding with {FileOption.Encoding}");
        }

        string line = file.Settings.HasPrivateSize ? "a line" : $"line {invalidLine}";
        file.Note($"{line} is not UTF-8, so the file is read as Windows-1252", $"{FileOption.Encoding} names another.");
        return "windows-1252";
    }

    /// <summary>Reads until it has seen both a character beyond ASCII that is UTF-8 and a byte that is not.</summary>
    private static (bool HasUtf8, long FirstInvalidLine) SortNonAscii(InputFile file)
    {
        long line = 1;
        long? firstInvalidLine = null;
        bool hasUtf8 = false;
        LineBlocks.All(file, block =>
        {
            while (block.IndexOfAnyExceptInRange((byte)0, (byte)0x7F) is >= 0 and int next)
            {
                line += block[..next].Count((byte)'\n');
                bool isValid = Rune.DecodeFromUtf8(block[next..], out _, out int length) == OperationStatus.Done;
                hasUtf8 |= isValid;
                firstInvalidLine ??= isValid ? null : line;
                block = block[(next + length)..];
            }

            line += block.Count((byte)'\n');
            return !hasUtf8 || firstInvalidLine is null;
        });
        return (hasUtf8, firstInvalidLine ?? line);
    }
}
