using System.Globalization;
using System.Text.Json.Nodes;
using static DpUnfairnessSql.Native.DuckDbApi;

namespace DpUnfairnessSql.Native;

/// <summary>Reads a value of whatever type the caller wrote, without DuckDB's JSON extension, which not every host has.</summary>
internal static unsafe class ArgumentReader
{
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
                TypeId.Array => ReadList(new(Api.ArrayVectorGetChild(vector.Handle)), new(row * Api.ArrayTypeArraySize(type), Api.ArrayTypeArraySize(type)), argument),
                TypeId.Decimal => ExactDecimal.Parse($"{ReadText(vector, Api.DecimalInternalType(type), row, argument)}e-{Api.DecimalScale(type)}").ToString(),
                TypeId other => ReadText(vector, other, row, argument),
            };
        }
        finally
        {
            Api.DestroyLogicalType(&type);
        }
    }

    private static JsonObject ReadStruct(Vector vector, nint type, long row, string? argument)
    {
        var fields = new JsonObject();
        for (int field = 0; field < Api.StructTypeChildCount(type); field++)
        {
            string name = Interop.Take(Api.StructTypeChildName(type, field));
            fields[name] = Read(vector.Field(field), row, argument ?? name);
        }

        return fields;
    }

    private static JsonObject ReadMap(Vector pairs, ListEntry list, string? argument)
    {
        var fields = new JsonObject();
        for (long pair = list.Offset; pair < list.Offset + list.Length; pair++)
        {
            fields[Read(pairs.Field(0), pair, argument)?.ToString() ?? ""] = Read(pairs.Field(1), pair, argument);
        }

        return fields;
    }

    private static JsonArray ReadList(Vector elements, ListEntry list, string? argument) =>
        new([.. Enumerable.Range(0, (int)list.Length).Select(index => Read(elements, list.Offset + index, argument))]);

    private static string? ReadText(Vector vector, TypeId type, long row, string? argument) => type switch
    {
        TypeId.Varchar => vector.TextAt(row),
        TypeId.TinyInt => Spell<sbyte>(vector, row),
        TypeId.SmallInt => Spell<short>(vector, row),
        TypeId.Integer => Spell<int>(vector, row),
        TypeId.BigInt => Spell<long>(vector, row),
        TypeId.UTinyInt => Spell<byte>(vector, row),
        TypeId.USmallInt => Spell<ushort>(vector, row),
        TypeId.UInteger => Spell<uint>(vector, row),
        TypeId.UBigInt => Spell<ulong>(vector, row),
        TypeId.Float => Spell<float>(vector, row),
        TypeId.Double => Spell<double>(vector, row),
        TypeId.HugeInt => new Int128(vector.Data<ulong>()[(2 * row) + 1], vector.Data<ulong>()[2 * row]).ToString(CultureInfo.InvariantCulture),
        _ => throw UnfairnessException.InArgument(argument ?? "arguments", "only texts and numbers, and lists and structs of them, are accepted"),
    };

    private static string Spell<T>(Vector vector, long row)
        where T : unmanaged, IFormattable => vector.Data<T>()[row].ToString(null, CultureInfo.InvariantCulture);
}
