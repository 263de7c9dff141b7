using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Native;

namespace DpUnfairnessSql.Counting;

/// <summary>
/// The rows of <see cref="DuckDbCountingSql"/> as one list, which is how they reach a scalar function.
/// </summary>
internal static unsafe class CellVector
{
    public static SqlType TypeOf(bool withLabels)
    {
        var number = new SqlType(TypeId.BigInt);
        List<(string, SqlType)> fields =
        [
            ("tally", new(TypeId.Integer)),
            ("stratum", number),
            ("protected", number),
            ("outcome", number),
            ("people", number),
            ("segment", number),
        ];
        if (withLabels)
        {
            fields.Add(("spelling", SqlType.ListOf(SqlType.Text)));
        }

        return SqlType.ListOf(new(TypeId.Struct, [.. fields]));
    }

    public static CellList[] Read(Vector lists, long row, CountPlan plan)
    {
        ListEntry list = lists.ListAt(row);
        Vector cells = lists.Elements;
        ReadOnlySpan<int> tally = Field<int>(cells, 0, list);
        ReadOnlySpan<long> people = Field<long>(cells, 4, list);
        ReadOnlySpan<long> stratum = Numbers(cells, 1, list);
        ReadOnlySpan<long> group = Numbers(cells, 2, list);
        ReadOnlySpan<long> outcome = Numbers(cells, 3, list);
        ReadOnlySpan<long> segment = Numbers(cells, 5, list);
        Vector? spellings = plan.NeedsSpellings ? cells.Field(CellReader.FirstSpellingColumn) : null;
        Dictionary<string, string?[]> shared = [];

        var tallies = new CellList[plan.Tallies.Count];
        for (int index = 0; index < tallies.Length; index++)
        {
            tallies[index] = new(capacity: tally.Count(index));
        }

        for (int cell = 0; cell < tally.Length; cell++)
        {
            CellList counts = tallies[tally[cell]];
            var counted = new Cell((int)stratum[cell], (int)group[cell], (int)outcome[cell], people[cell]);
            counts.Cells.Add(counted with { Segment = (int)segment[cell] });
            if (spellings?.TextsAt(list.Offset + cell) is string?[] spelling)
            {
                // The cells of a segment keep one copy of its name between them, so the others die young.
                bool isKnown = spelling is [string name] && !shared.TryAdd(name, spelling);
                counts.Spellings.Add(isKnown ? shared[spelling[0]!] : spelling);
            }
        }

        return tallies;
    }

    private static ReadOnlySpan<T> Field<T>(Vector cells, int field, ListEntry list)
        where T : unmanaged => new(cells.Field(field).Data<T>() + list.Offset, (int)list.Length);

    /// <summary>A role's labels as a <see cref="Cell"/>'s numbers. They may come as any integer, or NULL.</summary>
    private static ReadOnlySpan<long> Numbers(Vector cells, int field, ListEntry list)
    {
        Vector role = cells.Field(field);
        ReadOnlySpan<long> labels = Field<long>(cells, field, list);
        if (!role.HasNull(list) && !labels.ContainsAnyExceptInRange(0, int.MaxValue - 1))
        {
            return labels;
        }

        Numbering<long> numbering = new();
        long[] numbers = new long[labels.Length];
        for (int cell = 0; cell < numbers.Length; cell++)
        {
            numbers[cell] = role.IsNull(list.Offset + cell) ? 0 : 1 + numbering.Of(labels[cell]);
        }

        return numbers;
    }
}
