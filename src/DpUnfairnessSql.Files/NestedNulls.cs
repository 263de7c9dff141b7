using System.Collections;
using System.Reflection;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Files;

/// <summary>
/// Lets a reader return lists and maps that hold NULL. DuckDB.NET reads an INTEGER[] as a list of
/// int, and takes no other type for one inside a struct or a map. A query that spends budget cannot
/// be run again with a cast, so this changes the types in the reader's private column readers.
/// </summary>
internal static class NestedNulls
{
    private const BindingFlags Members =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly Type? ColumnReader = typeof(DuckDBDataReader).Assembly
        .GetType("DuckDB.NET.Data.DataChunk.Reader.VectorDataReaderBase");

    private static readonly PropertyInfo? ValueType = ColumnReader?.GetProperty("ClrType", Members);

    private static readonly FieldInfo? StoredValueType =
        ColumnReader?.GetField("<ClrType>k__BackingField", Members);

    /// <param name="parent">A <see cref="DuckDBDataReader"/>, or one of its column readers.</param>
    public static void AllowWithin(object parent)
    {
        foreach (object child in ColumnReadersOf(parent))
        {
            if (ValueType?.GetValue(child) is Type type)
            {
                StoredValueType?.SetValue(child, WithNullableItems(type));
            }

            AllowWithin(child);
        }
    }

    private static IEnumerable<object> ColumnReadersOf(object parent) => parent.GetType()
        .GetFields(Members)
        .Select(field => field.GetValue(parent))
        .SelectMany(Contents)
        .OfType<object>()
        .Where(member => ColumnReader?.IsInstanceOfType(member) ?? false);

    private static IEnumerable<object?> Contents(object? member) => member switch
    {
        IDictionary fields => fields.Values.Cast<object?>(),
        object?[] columns => columns,
        _ => [member],
    };

    // A list's items and a map's values are the last type argument. A map's keys are never NULL.
    private static Type WithNullableItems(Type type)
    {
        if (!type.IsGenericType || type.IsValueType)
        {
            return type;
        }

        Type[] arguments = [.. type.GetGenericArguments().Select(WithNullableItems)];
        Type item = arguments[^1];
        if (item.IsValueType && Nullable.GetUnderlyingType(item) is null)
        {
            arguments[^1] = typeof(Nullable<>).MakeGenericType(item);
        }

        return type.GetGenericTypeDefinition().MakeGenericType(arguments);
    }
}
