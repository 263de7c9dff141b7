using System.Globalization;
using System.Text.Json.Nodes;
using static DpUnfairnessSql.Native.DuckDbApi;

namespace DpUnfairnessSql.Native;

/// <summary>
/// Reads a value of whatever type the caller wrote, without DuckDB's JSON extension, which not
/// every host has.
/// </summary>
internal static unsafe class ArgumentReader
{
    /// <summary>A struct with only this field stands for the JSON in it, so that one parameter can carry any.</summary>
    public const string JsonField = "dpfair_json";

    public static JsonNode? Read(Vector vector, long row, string? argument = null)
    {
        if (vector.IsNull(row))
        {
            return null;
        }

        nint type = Api.VectorGetColumnType(vector.Handle);
        try
        {
            return Api.GetTypeId(type) switch
            {
                TypeId.Struct => ReadStruct(vector, type, row, argument),
                TypeId.Map => ReadMap(vector.Elements, vector.ListAt(row), argument),
                TypeId.List => ReadList(vector.Elements, vector.ListAt(row), argument),
                TypeId.Array => ReadArray(vector, type, row, argument),
                TypeId.Decimal => ReadDecimal(vector, type, row, argument),
                TypeId other => ReadText(vector, other, row, argument),
            };
        }
        finally
        {
            Api.DestroyLogicalType(&type);
        }
    }

    private static JsonNode? ReadStruct(Vector vector, nint type, long row, string? argument)
    {
        var fields = new JsonObject();
        for (int field = 0; field < Api.StructTypeChildCount(type); field++)
        {
            string name = Interop.Take(Api.StructTypeChildName(type, field));
            fields[name] = Read(vector.Field(field), row, argument ?? name);
        }

        return fields.Count == 1 && fields[JsonField] is JsonValue json ? JsonNode.Parse(json.ToString()) : fields;
    }

    private static JsonObject ReadMap(Vector pairs, ListEntry list, string? argument)
    {
        var fields = new JsonObject();
        for (long pair = list.Offset; pair < list.Offset + list.Length; pair++)
        {
            JsonNode? key = Read(pairs.Field(0), pair, argument);
            JsonNode? value = Read(pairs.Field(1), pair, argument);
            fields[key?.ToString() ?? ""] = value;
        }

        return fields;
    }

    private static JsonArray ReadList(Vector elements, ListEntry list, string? argument)
    {
        var items = new JsonArray();
        for (long element = list.Offset; element < list.Offset + list.Length; element++)
        {
            items.Add(Read(elements, element, argument));
        }

        return items;
    }

    private static JsonArray ReadArray(Vector vector, nint type, long row, string? argument)
    {
        var elements = new Vector(Api.ArrayVectorGetChild(vector.Handle));
        long length = Api.ArrayTypeArraySize(type);
        return ReadList(elements, new ListEntry(row * length, length), argument);
    }

    private static string ReadDecimal(Vector vector, nint type, long row, string? argument)
    {
        string? unscaled = ReadText(vector, Api.DecimalInternalType(type), row, argument);
        byte scale = Api.DecimalScale(type);
        return ExactDecimal.Parse($"{unscaled}e-{scale}").ToString();
    }

    private static string? ReadText(Vector vector, TypeId type, long row, string? argument) => type switch
    {
        TypeId.Varchar => vector.TextAt(row),
        TypeId.TinyInt => Format<sbyte>(vector, row),
        TypeId.SmallInt => Format<short>(vector, row),
        TypeId.Integer => Format<int>(vector, row),
        TypeId.BigInt => Format<long>(vector, row),
        TypeId.UTinyInt => Format<byte>(vector, row),
        TypeId.USmallInt => Format<ushort>(vector, row),
        TypeId.UInteger => Format<uint>(vector, row),
        TypeId.UBigInt => Format<ulong>(vector, row),
        TypeId.Float => Format<float>(vector, row),
        TypeId.Double => Format<double>(vector, row),
        TypeId.HugeInt => FormatHugeInt(vector, row),
        TypeId.Boolean => ValueMatch.TextOf(vector.Data<bool>()[row]),
        TypeId.Date => ValueMatch.TextOf(ReadDate(vector, row, argument)),
        TypeId.Timestamp => ValueMatch.TextOf(ReadTimestamp(vector, row, argument)),
        TypeId.TimestampTz => ValueMatch.TextOf(new DateTimeOffset(ReadTimestamp(vector, row, argument))),
        _ => throw UnfairnessException.InArgument(
            argument ?? "arguments",
            "only texts, numbers, flags and dates, and lists and structs of them, are accepted",
            "Write others as text"),
    };

    private static DateOnly ReadDate(Vector vector, long row, string? argument) =>
        DateOnly.FromDateTime(Moment(vector.Data<int>()[row], TimeSpan.TicksPerDay, argument));

    private static DateTime ReadTimestamp(Vector vector, long row, string? argument) =>
        Moment(vector.Data<long>()[row], TimeSpan.TicksPerMicrosecond, argument);

    private static DateTime Moment(long sinceEpoch, long ticksEach, string? argument)
    {
        Int128 ticks = DateTime.UnixEpoch.Ticks + Math.BigMul(sinceEpoch, ticksEach);
        return ticks >= 0 && ticks <= DateTime.MaxValue.Ticks
            ? new((long)ticks, DateTimeKind.Utc)
            : throw UnfairnessException.InArgument(argument ?? "arguments", "a date must be in the years 1 to 9999");
    }

    private static string Format<T>(Vector vector, long row)
        where T : unmanaged, IFormattable
    {
        T number = vector.Data<T>()[row];
        return number.ToString(null, CultureInfo.InvariantCulture);
    }

    private static string FormatHugeInt(Vector vector, long row)
    {
        ulong* halves = vector.Data<ulong>() + (2 * row);
        var number = new Int128(upper: halves[1], lower: halves[0]);
        return number.ToString(CultureInfo.InvariantCulture);
    }
}
