using DuckDB.NET.Data;

namespace DpUnfairnessSql.Files;

/// <summary>A whole result in memory. Each value is a <see cref="PlainValue"/>.</summary>
internal sealed record ResultTable(IReadOnlyList<string> Columns, IReadOnlyList<object?[]> Rows)
{
    /// <summary>The columns' types, where DuckDB gave them.</summary>
    public IReadOnlyList<string>? Types { get; private init; }

    public static ResultTable Read(DuckDBDataReader reader)
    {
        int[] positions = [.. Enumerable.Range(0, reader.FieldCount)];
        string[] columns = [.. positions.Select(reader.GetName)];
        List<object?[]> rows = [];
        while (reader.Read())
        {
            rows.Add([.. positions.Select(position => PlainValueAt(reader, position))]);
        }

        return new(columns, rows) { Types = [.. positions.Select(reader.GetDataTypeName)] };
    }

    private static object? PlainValueAt(DuckDBDataReader reader, int position) =>
        reader.IsDBNull(position) ? null : PlainValue.Of(ValueAt(reader, position));

    private static object ValueAt(DuckDBDataReader reader, int position)
    {
        try
        {
            // A TimeSpan cannot hold an interval's months.
            bool isInterval = reader.GetFieldType(position) == typeof(TimeSpan);
            return isInterval ? reader.GetProviderSpecificValue(position) : ValueWithNulls(reader, position);
        }
        catch (Exception error) when (IsConversionError(error))
        {
            string column = reader.GetName(position);
            string message = $"cannot print column '{column}': {error.Message} Cast it to VARCHAR";
            throw new UsageException(message, error);
        }
    }

    private static object ValueWithNulls(DuckDBDataReader reader, int position)
    {
        try
        {
            return reader.GetValue(position);
        }
        catch (InvalidCastException)
        {
            NestedNulls.AllowWithin(reader);
            return reader.GetValue(position);
        }
    }

    private static bool IsConversionError(Exception error) =>
        error is InvalidOperationException or InvalidCastException or ArgumentException
            or OverflowException or NotSupportedException;
}
