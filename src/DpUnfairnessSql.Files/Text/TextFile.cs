using System.Text;

namespace DpUnfairnessSql.Files.Text;

/// <summary>A text file with its encoding settled.</summary>
internal sealed class TextFile(InputFile file, Encoding encoding)
{
    public bool IsUtf8 => encoding.CodePage == Encoding.UTF8.CodePage;

    public static TextFile Detect(InputFile file) => new(file, EncodingDetection.Detect(file));

    /// <summary>
    /// The reader skips a byte-order mark, and throws at bytes that the encoding does not have.
    /// </summary>
    public TextReader Open()
    {
        var reader = new StreamReader(
            file.Open(), encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 16);
        while (Decoding(1, reader.Peek) == '\uFEFF')
        {
            reader.Read();
        }

        return reader;
    }

    /// <summary>The first that is not white space, or -1.</summary>
    public int FirstCharacter()
    {
        using TextReader reader = Open();
        int next = Decoding(1, reader.Read);
        while (next >= 0 && char.IsWhiteSpace((char)next))
        {
            next = Decoding(1, reader.Read);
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
            throw file.Fault(
                line,
                $"from here on, the text is not valid {encoding.WebName}",
                $"Name its encoding with {FileOption.Encoding}");
        }
    }
}
