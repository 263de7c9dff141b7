using System.Text;
using DpUnfairnessSql.Files.Text;

namespace DpUnfairnessSql.Files.Json;

/// <summary>
/// Copies JSON to UTF-8 that a strict parser takes, in constant memory. Python's bare NaN becomes
/// null and its Infinity a text. What would be too large to parse is refused on the way.
/// </summary>
internal sealed class StrictJson(InputFile file, TextWriter output, bool isArray)
{
    private const int MaxTextLength = 4_000_000;
    private const int MaxRowLength = 16_000_000;
    private const int MaxDocumentLength = 64_000_000;

    private readonly StringBuilder _word = new();
    private long _line = 1;
    private long _rowLength;
    private long _longestRow;
    private long _rows;
    private int _textLength;
    private int _depth;
    private bool _isInText;
    private bool _isEscaped;

    /// <summary>Returns the copy, and whether the whole file is one object.</summary>
    public static (string Path, bool IsOneObject) Copy(InputFile file, TextFile text, bool isArray)
    {
        string path = file.Scratch.NewPath();
        using TextReader input = text.Open();
        using var output = new StreamWriter(path);
        var copier = new StrictJson(file, output, isArray);
        copier.CopyAll(text, input);
        return (path, !isArray && copier._rows == 1);
    }

    private void CopyAll(TextFile text, TextReader input)
    {
        char[] buffer = new char[1 << 12];
        int Fill() => text.Decoding(_line, () => input.Read(buffer));

        for (int read = Fill(); read > 0; read = Fill())
        {
            file.Cancellation.ThrowIfCancellationRequested();
            foreach (char next in buffer.AsSpan(0, read))
            {
                if (!isArray && file.IsPastLastLine(_line))
                {
                    return;
                }

                Count(next);
                Copy(next);
            }
        }

        EndWord();
    }

    private void Count(char next)
    {
        _rowLength++;
        _longestRow = Math.Max(_longestRow, _rowLength);
        bool mayBeDocument = !isArray && (_rows == 0 || (_rows == 1 && _depth == 0));
        int limit = mayBeDocument ? MaxDocumentLength : MaxRowLength;
        if (_longestRow > limit)
        {
            throw file.Fault(
                _line,
                $"a JSON object is not closed, or is over the limit of {limit / 1_000_000} million characters",
                "Write one object for each row, on a line of its own");
        }

        _textLength = _isInText ? _textLength + 1 : 0;
        if (_textLength > MaxTextLength || _word.Length > MaxTextLength)
        {
            throw file.Fault(_line, $"a value is over the limit of {MaxTextLength / 1_000_000} million characters");
        }

        if (next == '\n')
        {
            _line++;
            _isInText = false;
        }
    }

    private void Copy(char next)
    {
        if (_isInText)
        {
            _isInText = _isEscaped || next != '"';
            _isEscaped = !_isEscaped && next == '\\';
        }
        else if (char.IsAsciiLetterOrDigit(next) || next == '-')
        {
            _word.Append(next);
            return;
        }
        else
        {
            EndWord();
            FollowStructure(next);
        }

        output.Write(next);
    }

    private void FollowStructure(char next)
    {
        _isInText = next == '"';
        if (next is '{' or '[')
        {
            _depth++;
        }
        else if (next is '}' or ']')
        {
            _depth--;
            if (_depth == (isArray ? 1 : 0))
            {
                _rows++;
                _rowLength = 0;
            }
        }
    }

    private void EndWord()
    {
        output.Write(_word.ToString() switch
        {
            "NaN" => "null",
            "Infinity" or "-Infinity" => $"\"{_word}\"",
            string other => other,
        });
        _word.Clear();
    }
}
