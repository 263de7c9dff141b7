using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Cells;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Mechanisms.Reweighing;

/// <summary>Gives each released cell the weight that makes its stratum's groups and outcomes independent.</summary>
internal sealed class ReweighingMechanism(Criterion criterion) : CellHistogram(criterion)
{
    // A weight divides by a count, so the count must be one that noise alone reaches no more often than this.
    private const double FalselyOccupied = 1e-6;

    protected override IEnumerable<IResultRow> RowsOf(
        IReadOnlyList<LabelledCell> released, NoisyHistogram histogram, TableSize size, CountPlan plan)
    {
        LabelledCell[] cells = [.. released.GroupBy(labelled => labelled.Cell with { Count = 0 }, AcrossSpellings)];
        var leastClear = histogram.Noise.TailStart(FalselyOccupied);
        return cells
            .GroupBy(labelled => labelled.Cell.Stratum)
            .SelectMany(stratum =>
            {
                IEnumerable<Cell> clear = stratum.Select(each => each.Cell).Where(cell => cell.Count >= leastClear);
                var weights = new StratumWeights([.. clear]);
                return stratum.Select(labelled => Row(labelled, weights.Of(labelled.Cell), size.People));
            })
            .OrderBy(row => row.Admissible, StringComparer.Ordinal)
            .ThenBy(row => row.Protected, StringComparer.Ordinal)
            .ThenBy(row => row.Outcome, StringComparer.Ordinal)
            .ThenBy(row => (row.People, row.Weight));
    }

    private static LabelledCell AcrossSpellings(Cell cell, IEnumerable<LabelledCell> spellings)
    {
        Label Commonest(Func<LabelledCell, Label> role) =>
            Label.Commonest(spellings.Select(spelt => (role(spelt), (double)spelt.Cell.Count)));

        return new(
            cell with { Count = long.CreateSaturating(spellings.Sum(spelt => (decimal)spelt.Cell.Count)) },
            Commonest(spelt => spelt.Protected),
            Commonest(spelt => spelt.Outcome),
            Commonest(spelt => spelt.Admissible));
    }

    private ReweighingResult Row(LabelledCell labelled, double weight, People people) => new()
    {
        Protected = labelled.Protected.Text,
        Outcome = labelled.Outcome.Text,
        Admissible = labelled.Admissible.Text,
        People = people.FromUnits(labelled.Cell.Count),
        Weight = weight,
        Labels = ByColumn([.. labelled.Protected.Parts, .. labelled.Outcome.Parts, .. labelled.Admissible.Parts]),
    };

    private string ByColumn(string?[] labels)
    {
        using var bytes = new MemoryStream();
        using var json = new Utf8JsonWriter(bytes, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        json.WriteStartObject();
        foreach ((string column, string? label) in Criteria[0].Columns.Zip(labels))
        {
            json.WriteString(column, label);
        }

        json.WriteEndObject();
        json.Flush();
        return Encoding.UTF8.GetString(bytes.ToArray());
    }
}
