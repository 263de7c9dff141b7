using System.Data.Common;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Counting;

/// <summary>Collects counts from a query whose columns start with tally, stratum, protected, outcome and people.</summary>
internal static class CellReader
{
    public const int FirstSpellingColumn = 5;

    public static async Task<IReadOnlyList<CellList>> ReadAsync(
        DbDataReader reader, Request request, int maxCells, Func<string?[]> readSpelling, CancellationToken cancellation)
    {
        CellList[] tallies = [.. request.Tallies.Select(_ => new CellList())];
        while (await reader.ReadAsync(cancellation).ConfigureAwait(false))
        {
            CellList tally = tallies[reader.GetInt32(0)];
            if (tally.Cells.Count <= maxCells)
            {
                tally.Cells.Add(new(reader.GetInt32(1), reader.GetInt32(2), reader.GetInt32(3), reader.GetInt64(4)));
                if (request.NeedsLabels)
                {
                    tally.Spellings.Add(readSpelling());
                }
            }
        }

        return tallies;
    }
}
