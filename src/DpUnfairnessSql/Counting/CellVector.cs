using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Native;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Counting;

/// <summary>The rows of <see cref="CountingSql"/> as one list value, which is how they reach a scalar function.</summary>
internal static unsafe class CellVector
{
    public static SqlType TypeOf(bool withLabels)
    {
        var number = new SqlType(TypeId.Integer);
        (string, SqlType)[] counts = [("tally", number), ("stratum", number), ("protected", number), ("outcome", number), ("people", new(TypeId.BigInt))];
        return SqlType.ListOf(new(TypeId.Struct, withLabels ? [.. counts, ("spelling", SqlType.ListOf(SqlType.Text))] : counts));
    }

    public static CellList[] Read(Vector lists, long row, Request request)
    {
        ListEntry list = lists.ListAt(row);
        Vector cells = lists.Elements;
        ReadOnlySpan<T> Field<T>(int index)
            where T : unmanaged => new(cells.Field(index).Data<T>() + list.Offset, (int)list.Length);

        ReadOnlySpan<int> tally = Field<int>(0), stratum = Field<int>(1), group = Field<int>(2), outcome = Field<int>(3);
        ReadOnlySpan<long> people = Field<long>(4);
        var tallies = new CellList[request.Tallies.Count];
        for (int index = 0; index < tallies.Length; index++)
        {
            tallies[index] = new(tally.Count(index));
        }

        bool withLabels = request.NeedsLabels;
        for (int cell = 0; cell < tally.Length; cell++)
        {
            tallies[tally[cell]].Cells.Add(new(stratum[cell], group[cell], outcome[cell], people[cell]));
            if (withLabels)
            {
                tallies[tally[cell]].Spellings.Add(cells.Field(5).TextsAt(list.Offset + cell));
            }
        }

        return tallies;
    }
}
