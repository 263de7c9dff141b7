using System.Globalization;
using System.Text.RegularExpressions;
using ClickHouse.Driver;

namespace DpUnfairnessSql.Servers;

/// <summary>
/// Checks an answer WITH TOTALS whose last column is count(). It is whole only if an empty line and
/// the totals follow its lines, and the counts add up.
/// </summary>
internal sealed partial class ClickHouseAnswer(int width, Action<string[]> onLine)
{
    private long _rows;
    private long? _total;
    private bool _pastLines;
    private bool _broken;

    public void Add(string[] fields)
    {
        if (fields is [""])
        {
            _pastLines = true;
            return;
        }

        bool hasCount = long.TryParse(fields[^1], CultureInfo.InvariantCulture, out long rows);
        if (_broken || _total is not null || fields.Length != width || !hasCount)
        {
            _broken = true;
            ThrowIfServerError(string.Join(' ', fields));
        }
        else if (_pastLines)
        {
            _total = rows;
        }
        else
        {
            _rows += rows;
            onLine(fields[..^1]);
        }
    }

    /// <summary>Old servers send no totals when there are no rows.</summary>
    public void RequireWhole(bool mayBeBlank)
    {
        bool isBlank = _rows == 0 && !_pastLines;
        if (_broken || (_total is null && !(isBlank && mayBeBlank)))
        {
            throw new IOException("ClickHouse's answer ended early.");
        }

        if (_rows != (_total ?? 0))
        {
            throw new InvalidDataException("ClickHouse's answer does not add up to its totals.");
        }
    }

    // Once an answer has begun, the server can report an error only as a line of it.
    private static void ThrowIfServerError(string line)
    {
        if (ErrorCode().Match(line) is { Success: true } error)
        {
            int code = int.Parse(error.Groups[1].Value, CultureInfo.InvariantCulture);
            throw new ClickHouseServerException(line, "", code);
        }
    }

    [GeneratedRegex(@"^Code: ([0-9]{1,9})")]
    private static partial Regex ErrorCode();
}
