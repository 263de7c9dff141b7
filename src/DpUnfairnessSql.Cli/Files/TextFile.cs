using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace DpUnfairnessSql.Cli.Files;

/// <summary>A text file with its encoding settled.</summary>
internal sealed class TextFile(InputFile file, Encoding encoding)
{
    static TextFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public bool IsUtf8 => encoding.CodePage == Encoding.UTF8.CodePage;

    public static TextFile Detect(InputFile file) => new(file, file.FirstBytes(4096) switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Named(file, "utf-32"),
        [0, 0, 0xFE, 0xFF, ..] => Named(file, "utf-32BE"),
        [0xFF, 0xFE, ..] => Named(file, "utf-16"),
        [0xFE, 0xFF, ..] => Named(file, "utf-16BE"),
        _ when file.Settings.Encoding is string name && Named(file, name) is { CodePage: not 65001 } chosen => chosen,
        byte[] start when start.Contains((byte)0) => Named(file, Utf16WithoutMark(file, start)),
        _ => Named(file, Utf8OrWindows1252(file)),
    });

    /// <summary>The reader skips a byte-order mark, and throws at bytes that the encoding does not have.</summary>
    public TextReader Open()
    {
        var reader = new StreamReader(file.Open(), encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 16);
        while (Decoding(1, reader.Peek) == '\uFEFF')
        {
            reader.Read();
        }

        return reader;
    }

    public Stream OpenAsUtf8() => Encoding.CreateTranscodingStream(file.Open(), encoding, Encoding.UTF8);

    /// <summary>The first that is not white space, or -1.</summary>
    public int FirstCharacter()
    {
        using TextReader reader = Open();
        int next;
        while ((next = Decoding(1, reader.Read)) >= 0 && char.IsWhiteSpace((char)next))
        {
        }

        return next;
    }

    public T Decoding<T>(long line, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (DecoderFallbackException)
        {
            throw file.Fault(line, $"from here on, the text is not valid {encoding.WebName}. Name its encoding with --encoding");
        }
    }

    private static Encoding Named(InputFile file, string name)
    {
        try
        {
            return Encoding.GetEncoding(name.Equals("utf8", StringComparison.OrdinalIgnoreCase) ? "utf-8" : name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (ArgumentException)
        {
            throw file.Fault($"--encoding '{name}' is unknown. Try utf-8, utf-16, windows-1252 or shift_jis");
        }
    }

    // Separators and digits have a zero byte in UTF-16, always on the same side.
    private static string Utf16WithoutMark(InputFile file, byte[] start)
    {
        int Zeros(int side) => start.Where((value, index) => value == 0 && index % 2 == side).Count();
        (int even, int odd) = (Zeros(0), Zeros(1));
        return Math.Max(even, odd) > (start.Length / 40) + (4 * Math.Min(even, odd))
            ? odd > even ? "utf-16" : "utf-16BE"
            : throw file.Fault(1 + start.TakeWhile(value => value != 0).Count(value => value == '\n'),
                "it holds a NUL byte, so it is not CSV, TSV, JSON Lines, Parquet, xlsx or DuckDB. If it is text, name its encoding with --encoding");
    }

    private static string Utf8OrWindows1252(InputFile file)
    {
        if (LineBlocks.All(file, Utf8.IsValid))
        {
            return "utf-8";
        }

        (long line, long firstInvalid, bool hasUtf8) = (1, 0, false);
        LineBlocks.All(file, block =>
        {
            while (block.IndexOfAnyExceptInRange((byte)0, (byte)0x7F) is >= 0 and int next)
            {
                line += block[..next].Count((byte)'\n');
                bool valid = Rune.DecodeFromUtf8(block[next..], out _, out int length) == OperationStatus.Done;
                hasUtf8 |= valid;
                firstInvalid = valid || firstInvalid > 0 ? firstInvalid : line;
                block = block[(next + length)..];
            }

            line += block.Count((byte)'\n');
            return !(hasUtf8 && firstInvalid > 0);
        });
        if (hasUtf8 || file.Settings.Encoding is not null)
        {
            throw file.Fault(firstInvalid, $"this line is not UTF-8{(hasUtf8 ? ", though other text in the file is" : "")}. Mend the line, or name the encoding with --encoding");
        }

        file.Note($"line {firstInvalid} is not UTF-8, so the file is read as Windows-1252. --encoding names another.");
        return "windows-1252";
    }
}
