using System.Globalization;
using System.Text;

namespace DpUnfairnessSql.InMemory;

/// <summary>How the values of one .NET type reach DuckDB unchanged.</summary>
/// <remarks>
/// They are appended as plain numbers or bytes, and SQL gives them their type. That type follows from the .NET type
/// alone: a scale chosen to fit the rows would show in the labels, and tell of those rows.
/// </remarks>
/// <param name="Stored">The SQL type that is appended.</param>
/// <param name="Store">Gives what to append, or null for a value that would change.</param>
internal sealed record LoadedType(string Stored, Func<object, object?> Store)
{
    private const int DecimalPlaces = 9;

    private static readonly UTF8Encoding StrictUtf8 = new(false, throwOnInvalidBytes: true);
    private static readonly DateTime FirstTime = new(1678, 1, 1);
    private static readonly DateTime EndOfTimes = new(2262, 1, 1);

    /// <summary>From the stored column, the SQL for its values.</summary>
    public Func<string, string> Read { get; private init; } = column => column;

    /// <summary>Describes the values that <see cref="Store"/> refuses.</summary>
    public string? Refuses { get; private init; }

    /// <summary>Null for a type that cannot be loaded.</summary>
    public static LoadedType? Of(Type type) => type switch
    {
        // A DataTable holds an enum as its number.
        { IsEnum: true } => Text(value => Enum.ToObject(type, value).ToString()!),
        _ when type == typeof(Guid) => Text(value => value.ToString()!) with
        {
            Read = column => $"CAST(decode({column}) AS UUID)",
        },
        _ when type == typeof(DateOnly) => new("BIGINT", value => (long)((DateOnly)value).DayNumber - DateBins.Epoch)
        {
            Read = column => $"DATE '1970-01-01' + CAST({column} AS INTEGER)",
        },
        _ when type == typeof(DateTimeOffset) => Time(value => ((DateTimeOffset)value).UtcDateTime),
        _ => OfPrimitive(Type.GetTypeCode(type)),
    };

    private static LoadedType? OfPrimitive(TypeCode code) => code switch
    {
        TypeCode.String or TypeCode.Char => Text(value => value.ToString()!),
        TypeCode.Boolean => new("BOOLEAN", value => value),
        >= TypeCode.SByte and <= TypeCode.Int64 =>
            new("BIGINT", value => Convert.ToInt64(value, CultureInfo.InvariantCulture)),
        TypeCode.UInt64 => new("UBIGINT", value => value),
        TypeCode.Single => new("FLOAT", value => value),
        TypeCode.Double => new("DOUBLE", value => value),
        TypeCode.Decimal => new("BLOB", value => Digits((decimal)value))
        {
            Read = column => $"CAST(decode({column}) AS DECIMAL(38, {DecimalPlaces}))",
            Refuses = $"a decimal of more than {DecimalPlaces} places; round it, or convert it to double",
        },
        TypeCode.DateTime => Time(value => (DateTime)value),
        _ => null,
    };

    private static LoadedType Text(Func<object, string> spell) => new("BLOB", value => Utf8(spell(value)))
    {
        Read = column => $"decode({column})",
        Refuses = "text that is not valid Unicode",
    };

    // A TIMESTAMP would drop the last digit of the ticks.
    private static LoadedType Time(Func<object, DateTime> time) => new("BIGINT", value => Nanoseconds(time(value)))
    {
        Read = column => $"make_timestamp_ns({column})",
        Refuses = $"a time outside the years {FirstTime.Year} to {EndOfTimes.Year - 1}; use null or a DateOnly",
    };

    private static long? Nanoseconds(DateTime time) => time >= FirstTime && time < EndOfTimes
        ? (time - DateTime.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick
        : null;

    private static byte[]? Digits(decimal number) =>
        decimal.Round(number, DecimalPlaces) == number ? Utf8(number.ToString(CultureInfo.InvariantCulture)) : null;

    private static byte[]? Utf8(string text)
    {
        try
        {
            return StrictUtf8.GetBytes(text);
        }
        catch (EncoderFallbackException)
        {
            return null;
        }
    }
}
