using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Mechanisms.Snapshots;

/// <summary>Takes a snapshot of a criterion's columns.</summary>
/// <remarks>
/// Once the labels are public, every combination takes noise, and a changed person moves the counts by at most two
/// people in all, whether they move, leave a filter or have many rows. The size is not released, so it may be private.
/// Discovering each of c columns' labels is a thresholded histogram for 1/5c of epsilon and 1/c of delta, and the
/// counts then take the other four fifths.
/// </remarks>
internal class SnapshotMechanism(Criterion criterion) : Mechanism
{
    private const int Parts = 5;

    // How often a label as large as dpfair_hidden may be missed.
    private const double MissedLabel = 1e-3;

    /// <summary>Whether it is taken with a finite epsilon that is not 0.</summary>
    public required bool HasNoise { get; init; }

    public override IReadOnlyList<Criterion> Criteria => [criterion];

    public override bool NeedsSize => false;

    public override bool NeedsBooleans => true;

    public override int Passes => 2 + criterion.Columns.Count;

    public override bool UsesThreshold(CountPlan plan) => Undeclared(plan).Length > 0;

    public override double DeclaredCells(CountPlan plan) => SnapshotLabels.DeclaredRows(plan, criterion.Columns);

    public override bool NeedsLabels(CountPlan plan) => true;

    public override IEnumerable<Problem> Warnings(CountPlan plan)
    {
        if (Undeclared(plan) is [_, ..] columns && HasNoise)
        {
            string cause = $"those of {Names.Listed(columns)} are not declared, so they are found with noise, " +
                $"and small groups are pooled as {Label.Other}";
            yield return new(ProblemCode.MissingValues, cause)
            {
                Severity = Severity.Warning,
                Argument = RecodingParameters.Labels.Name,
                RemedyPhrase = "On a small table, declaring them is much better.",
            };
        }
    }

    public override void RequireFits(CountPlan plan)
    {
        if (plan.Segments.Count > 0)
        {
            throw CountParameters.Per.Invalid("does not apply here. Add its columns to the others, or use a filter");
        }

        RequireFewRows(DeclaredCells(plan));
    }

    public override IReadOnlyList<IResultRow> Release(PrivateCounts counts, Allowance allowance) =>
        SnapshotRow.AllOf(Take(counts, allowance));

    private string[] Undeclared(CountPlan plan) => SnapshotLabels.Undeclared(plan, criterion.Columns);

    protected Snapshot Take(PrivateCounts counts, Allowance allowance)
    {
        CountPlan plan = counts.Plan;
        CellList cells = counts.CellsOf(new(criterion));
        int undeclared = Undeclared(plan).Length;
        bool hasDiscovery = undeclared > 0 && allowance.Epsilon.Whole is not null;
        Allowance forLabels = !hasDiscovery ? allowance : allowance with
        {
            Epsilon = allowance.Epsilon.Part(1, Parts * undeclared),
            Delta = allowance.Delta / undeclared,
        };
        var discovery = new NoisyHistogram(forLabels, plan.People, hasPublicLabels: !hasDiscovery);

        SnapshotLabels LabelsOf(string column, int place)
        {
            IEnumerable<(string?, long)> units =
                cells.Cells.Zip(cells.Spellings, (cell, keys) => (keys[place], cell.Count));
            return SnapshotLabels.Declared(plan, column)
                ?? SnapshotLabels.Discovered(units, plan.RecodingOf(column), discovery);
        }

        SnapshotLabels[] columns = [.. criterion.Columns.Select(LabelsOf)];
        Epsilon forCounts = hasDiscovery ? allowance.Epsilon.Part(Parts - 1, Parts) : allowance.Epsilon;
        People onGrid = Snapshot.Unit with { MaxWeight = plan.People.MaxWeight ?? 1 };
        var histogram = new NoisyHistogram(allowance with { Epsilon = forCounts }, onGrid, hasPublicLabels: true);
        long stepsInUnit = onGrid.Units / plan.People.Units;
        IEnumerable<Bar<int>> exact =
            UnitsByRow(cells, columns).Select((units, row) => new Bar<int>(row, (BigInteger)units * stepsInUnit));

        BigInteger hidden = (discovery.Threshold + discovery.Noise.BoundOnSum(1, MissedLabel)) ?? 0;
        return new(
            [.. criterion.Columns.Zip(columns, (name, column) => new SnapshotColumn(name, column.Labels))],
            [.. histogram.Release(exact).Select(bar => onGrid.FromUnits((double)bar.Total))],
            onGrid.FromUnits(histogram.Noise.Scale),
            Math.Ceiling(plan.People.FromUnits((double)hidden)));
    }

    private static long[] UnitsByRow(CellList cells, SnapshotLabels[] columns)
    {
        double rows = columns.Aggregate(1.0, (product, column) => product * column.Labels.Count);
        RequireFewRows(rows);
        long[] units = new long[(int)rows];
        foreach ((Cell cell, string?[] keys) in cells.Cells.Zip(cells.Spellings))
        {
            int row = 0;
            for (int place = 0; place < columns.Length; place++)
            {
                row = (row * columns[place].Labels.Count) + columns[place].PlaceOf(keys[place]);
            }

            units[row] += cell.Count;
        }

        return units;
    }

    private static void RequireFewRows(double rows)
    {
        if (rows > Snapshot.MaxRows)
        {
            throw UnfairnessException.Of(
                ProblemCode.LimitExceeded,
                argument: null,
                column: null,
                $"these columns' labels make {rows.Brief()} combinations, and a snapshot may have {Snapshot.MaxRows}",
                "Use fewer columns, wider bins or fewer labels");
        }
    }
}
