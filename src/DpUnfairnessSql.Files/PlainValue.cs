using System.Collections;
using System.Numerics;
using DuckDB.NET.Native;

namespace DpUnfairnessSql.Files;

/// <summary>
/// Reduces a value to what every output format can show: null, a text, a truth value, a number,
/// or a list or dictionary of these.
/// </summary>
internal static class PlainValue
{
    public static object? Of(object? value) => value switch
    {
        null or DBNull => null,
        string or bool => value,
        DateTime time => $"{time:yyyy-MM-dd HH:mm:ss.FFFFFF}",
        DateTimeOffset time => $"{time:yyyy-MM-dd HH:mm:ss.FFFFFFzzz}",
        DateOnly date => $"{date:yyyy-MM-dd}",
        TimeOnly time => $"{time:HH:mm:ss.FFFFFF}",
        DuckDBInterval interval => IntervalText(interval),
        Stream bytes => Hex(bytes),
        IDictionary fields => PlainFields(fields),
        IEnumerable items => items.Cast<object?>().Select(Of).ToList(),
        _ => IsNumber(value) ? value : $"{value}",
    };

    public static bool IsNumber(object? value) =>
        value is sbyte or byte or short or ushort or int or uint or long or ulong
            or float or double or decimal or BigInteger;

    private static string IntervalText(DuckDBInterval interval)
    {
        long microseconds = unchecked((long)interval.Micros);
        var time = TimeSpan.FromMicroseconds(microseconds);
        return $"{interval.Months} months {interval.Days} days {time}";
    }

    private static string Hex(Stream stream)
    {
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return Convert.ToHexString(bytes);
    }

    private static Dictionary<string, object?> PlainFields(IDictionary fields)
    {
        IEnumerable<object> keys = fields.Keys.Cast<object>();
        return keys.ToDictionary(key => $"{Of(key)}", key => Of(fields[key]));
    }
}
