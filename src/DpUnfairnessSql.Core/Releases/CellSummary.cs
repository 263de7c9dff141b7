using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Releases;

/// <summary>A released count, with one text for each column of the criterion.</summary>
internal sealed record SpeltCell(Cell Cell, string?[] Spelling);

/// <summary>
/// Turns released cells into rows, and sees nothing else. Label numbers serve only to tell which released spellings
/// are equal, which anyone could tell from the spellings; they never decide an order.
/// </summary>
internal static class CellSummary
{
    public static IReadOnlyList<CellResult> Summarise(Request request, IReadOnlyList<SpeltCell> released, long rowCount)
    {
        Criterion criterion = request.Criteria[0];
        Dictionary<int, string?> Labels(Func<Cell, int> label, IReadOnlyList<string> columns, int first) => released
            .GroupBy(spelt => label(spelt.Cell))
            .ToDictionary(same => same.Key, same => same
                .GroupBy(spelt => Text(request, columns, spelt.Spelling.Skip(first)), spelt => spelt.Cell.Count)
                .OrderByDescending(spelling => spelling.Sum())
                .ThenBy(spelling => spelling.Key, StringComparer.Ordinal)
                .First().Key);
        Dictionary<TKey, long> Totals<TKey>(Func<Cell, TKey> key)
            where TKey : notnull => released.AggregateBy(spelt => key(spelt.Cell), 0L, (sum, spelt) => sum + spelt.Cell.Count).ToDictionary();

        Dictionary<int, string?> groups = Labels(cell => cell.Protected, criterion.Protected, 0);
        Dictionary<int, string?> outcomes = Labels(cell => cell.Outcome, criterion.Outcome, criterion.Protected.Count);
        Dictionary<int, string?> strata = Labels(cell => cell.Stratum, criterion.Admissible, criterion.Protected.Count + criterion.Outcome.Count);
        Dictionary<int, long> stratumTotals = Totals(cell => cell.Stratum);
        Dictionary<(int, int), long> groupTotals = Totals(cell => (cell.Stratum, cell.Protected));
        Dictionary<(int, int), long> outcomeTotals = Totals(cell => (cell.Stratum, cell.Outcome));

        CellResult Row(Cell cell, long observed)
        {
            long inStratum = stratumTotals[cell.Stratum];
            long inGroup = groupTotals[(cell.Stratum, cell.Protected)];
            Int128 scaledExpected = Math.BigMul(inGroup, outcomeTotals[(cell.Stratum, cell.Outcome)]);
            return new CellResult
            {
                Protected = groups[cell.Protected],
                Outcome = outcomes[cell.Outcome],
                Admissible = strata[cell.Stratum],
                Observed = observed,
                Expected = (double)scaledExpected / inStratum,
                OutcomeRate = (double)observed / inGroup,
                Contribution = (double)(Math.BigMul(observed, inStratum) - scaledExpected) / inStratum / rowCount,
            };
        }

        return
        [
            .. Totals(cell => cell with { Count = 0 })
                .Select(merged => Row(merged.Key, merged.Value))
                .OrderByDescending(row => Math.Abs(row.Contribution))
                .ThenBy(row => row.Admissible, StringComparer.Ordinal)
                .ThenBy(row => row.Protected, StringComparer.Ordinal)
                .ThenBy(row => row.Outcome, StringComparer.Ordinal)
                .ThenBy(row => (row.Observed, row.Expected, row.OutcomeRate))
                .Take((int)Math.Min(request.K, int.MaxValue)),
        ];
    }

    private static string? Text(Request request, IReadOnlyList<string> columns, IEnumerable<string?> spelling)
    {
        string?[] texts =
        [
            .. columns.Zip(spelling, (column, text) =>
                text is not null && request.Bins.TryGetValue(column, out Bins? bins) ? bins.Label(NumberText.ParseOrNull(text) ?? double.NaN) : text),
        ];
        return texts.Length > 1 ? string.Join(", ", texts.Select(InTuple)) : texts.FirstOrDefault();
    }

    // Quoted where needed, so that two different tuples never read the same.
    private static string InTuple(string? text) =>
        text is null ? "NULL" : text is "" or "NULL" || text.AsSpan().ContainsAny(',', '"') ? Names.Quote(text) : text;
}
