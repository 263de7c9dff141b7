using System.Text;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Snapshots;
using DpUnfairnessSql.Native;

namespace DpUnfairnessSql.Counting;

/// <summary>A snapshot's rows as one list, which is how they reach a scalar function.</summary>
internal static unsafe class SnapshotVector
{
    public static SqlType Type { get; } = SqlType.ListOf(new(
        TypeId.Struct,
        ("labels", SqlType.ListOf(SqlType.Text)),
        ("people", new(TypeId.Double)),
        ("noise", new(TypeId.Double)),
        ("hidden", new(TypeId.Double))));

    /// <summary>Gives one row: the names of the label columns, and the snapshot's rows.</summary>
    /// <param name="source">The table.</param>
    /// <param name="labels">The SQL for all of its label columns.</param>
    /// <param name="read">Gives the SQL for one of its other columns.</param>
    public static string Select(DuckDbRelation source, string labels, Func<string, string> read) => $"""
        SELECT any_value(names) AS names, list(struct_pack(labels, people, noise, hidden)) AS snapshot
        FROM (
            SELECT
                [UNPACK(alias({labels}))] AS names,
                [UNPACK(CAST({labels} AS VARCHAR))] AS labels,
                TRY_CAST({read(Snapshot.PeopleColumn)} AS DOUBLE) AS people,
                TRY_CAST({read(Snapshot.NoiseColumn)} AS DOUBLE) AS noise,
                TRY_CAST({read(Snapshot.HiddenColumn)} AS DOUBLE) AS hidden
            FROM {source.Sql}
            LIMIT {Snapshot.MaxRows + 1}
        )
        """;

    public static Snapshot Read(Vector names, Vector lists, long row, SourceName source)
    {
        ListEntry list = lists.ListAt(row);
        Vector rows = lists.Elements;
        IEnumerable<TableColumn> columns =
            names.TextsAt(row).Select((name, place) => ColumnOf(name ?? "", place, rows.Field(0), list));
        return new SnapshotTable(source).Read(
            [.. columns], Numbers(rows.Field(1), list), Numbers(rows.Field(2), list), Numbers(rows.Field(3), list));
    }

    private static double[] Numbers(Vector field, ListEntry list)
    {
        double[] numbers = [.. new ReadOnlySpan<double>(field.Data<double>() + list.Offset, (int)list.Length)];
        if (field.HasNull(list))
        {
            Array.Fill(numbers, double.NaN);
        }

        return numbers;
    }

    // Labels repeat, so only a new one is made into a string.
    private static TableColumn ColumnOf(string name, int place, Vector labelLists, ListEntry list)
    {
        Vector texts = labelLists.Elements;
        if (labelLists.HasNull(list))
        {
            throw new UnfairnessException(ProblemCode.InvalidArgument, "a snapshot's row has no labels");
        }

        ListEntry* entries = labelLists.Data<ListEntry>() + list.Offset;
        NativeString* strings = texts.Data<NativeString>();
        ulong* validity = texts.Validity;
        List<string?> labels = [];
        var places = new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();
        int? placeOfNull = null;
        char[] buffer = [];
        int[] placeByRow = new int[list.Length];
        int Added(string? label)
        {
            labels.Add(label);
            return labels.Count - 1;
        }

        for (int row = 0; row < placeByRow.Length; row++)
        {
            long at = entries[row].Offset + place;
            if (place >= entries[row].Length || !Vector.IsValid(validity, at))
            {
                placeByRow[row] = placeOfNull ??= Added(null);
                continue;
            }

            ReadOnlySpan<byte> bytes = NativeString.Bytes(strings + at);
            buffer = buffer.Length < bytes.Length ? new char[bytes.Length] : buffer;
            ReadOnlySpan<char> text = buffer.AsSpan(0, Encoding.UTF8.GetChars(bytes, buffer));
            if (!places.TryGetValue(text, out placeByRow[row]))
            {
                placeByRow[row] = places[text] = Added(text.ToString());
            }
        }

        return new(new(name, labels), placeByRow);
    }
}
