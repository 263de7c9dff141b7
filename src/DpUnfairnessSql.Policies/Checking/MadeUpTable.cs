using DpUnfairnessSql.Budget;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Releases;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Policies.Checking;

/// <summary>Estimates a check's interval by running its gate on invented counts. It opens no source.</summary>
internal sealed class MadeUpTable(PolicyCheck check, long rows)
{
    public const string Assumptions =
        "The widths come from a made-up table of that many people, all of whom pass any filter. " +
        "Each column has its declared labels or bins, or else two values, and groups and segments are of one size. " +
        "One group gets the outcome at four fifths of the others' rate. Small groups widen a rate's interval. " +
        "A margin's width is in people. " +
        "A width is missing for a monitor, a snapshot, survey weights, MaxSAT, over 100,000 cells, " +
        "or when no segment is shown.";

    private const int MaxCells = 100_000;
    private const int Draws = 5;

    private readonly Request _request = check.Request;
    private readonly CountPlan _plan = check.Request.Plan;

    /// <summary>The median over a few draws of the noise, and over the shown segments.</summary>
    public double? Width(CancellationToken cancellation) => check.Section.Blamed(() => MedianWidth(cancellation));

    private double? MedianWidth(CancellationToken cancellation)
    {
        double size = _plan.LabelColumns.Aggregate(1.0, (product, column) => product * ValuesOf(column.Name));
        bool hasOtherNoise = check.Options.Monitor is not null || _request.ReadsSnapshot;
        if (hasOtherNoise || _request.Mechanism.UsesSolver || _plan.People.MaxWeight is not null || size > MaxCells)
        {
            return null;
        }

        CellList cells = Cells();
        var unpaid = new ReleasePath(new MemoryBudget());
        IEnumerable<GateResult> results = Enumerable.Range(0, Draws)
            .SelectMany(_ => unpaid.Release(_request, _ => [cells], cancellation).Cast<GateResult>());
        double[] widths = [.. results.Select(ShownFigure.Of).Select(shown => shown!.High - shown.Low).Order()];
        return widths.Length > 0 ? widths[widths.Length / 2] : null;
    }

    private int ValuesOf(string column) => _plan.RecodingOf(column) switch
    {
        { Labels: { } labels } => labels.Count,
        { Bins.Edges: [_, ..] edges } => edges.Count + 1,
        _ => 2,
    };

    /// <summary>Every combination of the columns' keys, numbered as an engine would.</summary>
    private IEnumerable<Role> RolesOf(IEnumerable<string> columns)
    {
        IEnumerable<Role> With(IEnumerable<Role> earlier, string column) =>
            from role in earlier
            from key in Enumerable.Range(0, ValuesOf(column))
            let radix = _plan.RecodingOf(column).PublicLabels?.Count ?? ValuesOf(column)
            select new Role((role.Number * radix) + key, [.. role.Keys, $"{key}"]);

        return columns.Aggregate<string, IEnumerable<Role>>([new(0, [])], With);
    }

    private CellList Cells()
    {
        var shares = (
            from segment in RolesOf(_plan.Segments)
            from stratum in RolesOf(check.Criterion.Admissible)
            from who in RolesOf(check.Criterion.Protected)
            from outcome in RolesOf(check.Criterion.Outcome)
            let cell = new Cell(stratum.Number, who.Number, outcome.Number, Count: 0) { Segment = segment.Number }
            let labels = _plan.NeedsLabels ? who.Keys.Concat(outcome.Keys).Concat(stratum.Keys) : []
            let spelling = labels.Concat(_plan.HasPublicLabels(_plan.Segments) ? [] : segment.Keys)
            let share = who.Number > 0 ? 1 : outcome.Number == Recoding.FavorableKey ? 0.8 : 1.2
            select (cell, spelling, share)).ToArray();

        // Rounding the running total makes the counts add up to the rows.
        var cells = new CellList();
        double rowsInShare = rows / shares.Sum(each => each.share);
        (double exact, long placed) = (0, 0);
        foreach ((Cell cell, IEnumerable<string?> spelling, double share) in shares)
        {
            exact += share * rowsInShare;
            long people = (long)Math.Round(exact) - placed;
            placed += people;
            if (people > 0)
            {
                cells.Cells.Add(cell with { Count = people * _plan.People.Units });
                cells.Spellings.Add([.. spelling]);
            }
        }

        return cells;
    }

    private sealed record Role(int Number, string?[] Keys);
}
