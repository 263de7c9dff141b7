using System.Collections;
using System.Numerics;
using DpUnfairnessSql.Results;
using DuckDB.NET.Data;
using DuckDB.NET.Native;

namespace DpUnfairnessSql.Cli.Output;

/// <summary>A result held for printing. A value is null, a text, a truth value, a number, or a list or dictionary of these.</summary>
internal sealed record ResultTable(IReadOnlyList<string> Columns, IReadOnlyList<object?[]> Rows)
{
    public static ResultTable Of(ResultShape shape, IEnumerable<IResultRow> rows) =>
        new([.. shape.Columns.Select(column => column.Name)], [.. rows.Select(row => row.Values().Select(Plain).ToArray())]);

    public static ResultTable Read(DuckDBDataReader reader)
    {
        string[] columns = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
        List<object?[]> rows = [];
        while (reader.Read())
        {
            rows.Add([.. columns.Select((_, index) => reader.IsDBNull(index) ? null : Plain(ValueAt(reader, index)))]);
        }

        return new(columns, rows);
    }

    public static bool IsNumber(object? value) => value is sbyte or byte or short or ushort or int or uint or long or ulong or float or double or decimal or BigInteger;

    private static object ValueAt(DuckDBDataReader reader, int index)
    {
        try
        {
            return reader.GetFieldType(index) == typeof(TimeSpan) ? reader.GetProviderSpecificValue(index) : reader.GetValue(index);
        }
        catch (Exception error) when (error is InvalidOperationException or InvalidCastException or ArgumentException or OverflowException or NotSupportedException)
        {
            throw new UnfairnessException($"cannot print column '{reader.GetName(index)}': {error.Message} Cast it to VARCHAR", error);
        }
    }

    private static object? Plain(object? value) => value switch
    {
        null or DBNull => null,
        string or bool => value,
        DateTime time => $"{time:yyyy-MM-dd HH:mm:ss.FFFFFF}",
        DateTimeOffset time => $"{time:yyyy-MM-dd HH:mm:ss.FFFFFFzzz}",
        DateOnly date => $"{date:yyyy-MM-dd}",
        TimeOnly time => $"{time:HH:mm:ss.FFFFFF}",
        DuckDBInterval span => $"{span.Months} months {span.Days} days {TimeSpan.FromMicroseconds(unchecked((long)span.Micros))}",
        Stream bytes => Hex(bytes),
        IDictionary fields => fields.Keys.Cast<object>().ToDictionary(key => $"{Plain(key)}", key => Plain(fields[key])),
        IEnumerable items => items.Cast<object?>().Select(Plain).ToList(),
        _ => IsNumber(value) ? value : $"{value}",
    };

    private static string Hex(Stream stream)
    {
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return Convert.ToHexString(bytes);
    }
}
