using DpUnfairnessSql.Budget;
using DpUnfairnessSql.Cli.Commands;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Cli.Report;

/// <summary>A criterion's released cells, the ones that deviate most first, and the least noisy count that could be shown.</summary>
internal sealed record CriterionCells(Criterion Criterion, IReadOnlyList<CellResult> Cells, long Threshold);

/// <summary>All that an audit prints or draws. It holds released values and public facts only.</summary>
internal sealed record Audit(
    string Title, IReadOnlyList<MeasureResult> Measures, IReadOnlyList<CriterionCells> Cells, double Epsilon, double Delta, double Confidence, BudgetStatus Budget)
{
    public long RowCount => Measures[0].RowCount;

    public bool IsPrivate => double.IsFinite(Epsilon);

    /// <summary>With a delta, half of epsilon goes to the cells. The shares add up to no more than the totals, exactly.</summary>
    public static Audit Release(Subject subject, IReadOnlyList<Criterion> criteria, double epsilon, double delta, CancellationToken cancellation) =>
        subject.Workspace.Run("Measuring", connection =>
        {
            bool withCells = delta > 0;
            double cellEpsilon = withCells ? ShareOf(epsilon, 2 * criteria.Count) : 0;
            double cellDelta = ShareOf(delta, criteria.Count);
            double measureEpsilon = double.IsFinite(epsilon)
                ? (ExactDecimal.Of(epsilon) - (ExactDecimal.Of(cellEpsilon) * ExactDecimal.Of(criteria.Count))).ToDoubleAtMost()
                : epsilon;
            long threshold = withCells ? CellRelease.Threshold(Noise.Epsilon.Of(cellEpsilon), cellDelta) : 0;
            if (withCells)
            {
                RequireRoom(connection.PrivacyBudget(), Noise.Epsilon.Of(epsilon), delta);
            }

            IReadOnlyList<MeasureResult> measures =
                connection.UnfairnessAuditAsync(subject.Source, criteria, measureEpsilon, subject.Options, cancellation).GetAwaiter().GetResult();
            CriterionCells CellsOf(Criterion criterion) => new(
                criterion,
                connection.UnfairnessCellsAsync(subject.Source, criterion, cellEpsilon, CellOptions(subject.Options, criterion, cellDelta), cancellation).GetAwaiter().GetResult(),
                threshold);

            CriterionCells[] cells = withCells ? [.. criteria.Select(CellsOf)] : [];
            return new Audit(subject.Title, measures, cells, epsilon, delta, subject.Options.Confidence ?? RequestParser.DefaultConfidence, connection.PrivacyBudget());
        });

    // Every released cell, since the outcome rates need them all.
    private static MeasureOptions CellOptions(MeasureOptions options, Criterion criterion, double delta) => new()
    {
        Bins = options.Bins?.Where(bins => criterion.Columns.Contains(bins.Key, Names.Comparer)).ToDictionary(),
        Weight = options.Weight,
        Delta = delta,
        K = int.MaxValue,
    };

    private static double ShareOf(double total, int shares)
    {
        double share = total / shares;
        while (double.IsFinite(total) && ExactDecimal.Of(share) * ExactDecimal.Of(shares) > ExactDecimal.Of(total))
        {
            share = Math.BitDecrement(share);
        }

        return share;
    }

    /// <summary>A report takes several calls, and none is made unless all of them fit.</summary>
    private static void RequireRoom(BudgetStatus budget, Epsilon epsilon, double delta)
    {
        if (double.IsFinite(budget.EpsilonTotal))
        {
            new Balance(Caps.Of(budget.EpsilonRemaining, budget.DeltaRemaining), ExactDecimal.Zero, ExactDecimal.Zero)
                .After(new("report", "", "", epsilon.Whole, ExactDecimal.Of(delta)));
        }
    }
}
