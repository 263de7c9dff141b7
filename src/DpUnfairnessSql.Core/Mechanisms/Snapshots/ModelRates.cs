using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Mechanisms.Snapshots;

/// <summary>Each group's error rates. The decision is the criterion's outcome, and the truth its stratum.</summary>
internal sealed class ModelRates(RateSettings settings, ValueMatch truthFavorable) : DerivedRates(settings)
{
    private static readonly Metric[] Metrics =
    [
        new("selection_rate", (decision, _) => decision),
        new("true_positive_rate", (decision, truth) => truth ? decision : null),
        new("false_positive_rate", (decision, truth) => truth ? null : decision),
        new("false_negative_rate", (decision, truth) => truth ? !decision : null, IsHarm: true),
        new("precision", (decision, truth) => decision ? truth : null),
        new("accuracy", (decision, truth) => decision == truth),
    ];

    public override IEnumerable<ResultColumn> ExtraColumns => [GroupRateResult.MetricColumn];

    /// <summary>A blank truth is neither right nor wrong, so its rows are left out.</summary>
    public override CountPlan Refine(CountPlan plan)
    {
        string truth = Settings.Criterion.Admissible[0];
        var recodings = new Dictionary<string, Recoding>(plan.Recodings, Names.Comparer);
        var inTwo = new Recoding { Favorable = truthFavorable, GivenBy = SnapshotFunctions.TruthFavorable.Name };
        if (!recodings.TryAdd(truth, inTwo))
        {
            throw SnapshotFunctions.TruthFavorable.InvalidFor(
                truth, $"gives '{truth}' its two labels, so it cannot also have bins or labels");
        }

        var filter = new Dictionary<string, ValueMatch>(plan.Filter, Names.Comparer);
        filter.TryAdd(truth, ValueMatch.Not(ValueMatch.AnyOf(null)));
        return plan with { Recodings = recodings, Filter = filter };
    }

    protected override IEnumerable<GroupRateResult> Derive(
        IReadOnlyList<SummedCell> cells, PrivateCounts counts, CancellationToken cancellation)
    {
        var withoutTruth = new Criterion(Settings.Criterion.Protected, Settings.Criterion.Outcome);
        IEnumerable<GroupRateResult> RowsOf(Metric metric)
        {
            cancellation.ThrowIfCancellationRequested();
            RateSettings own = Settings with { Criterion = withoutTruth, IsAdverse = metric.IsHarm };
            RateTable rates = SummedRates.Table(cells.SelectMany(metric.Recounted), own, counts);
            return rates.Groups.Select(group => rates.RowOf(group) with { Metric = metric.Name });
        }

        return Metrics.SelectMany(RowsOf);
    }

    /// <param name="Name">As the result shows it.</param>
    /// <param name="Counts">By decision and truth: whether a person counts, or null if they are left out.</param>
    /// <param name="IsHarm">Whether the lowest rate is the best.</param>
    private sealed record Metric(string Name, Func<bool, bool, bool?> Counts, bool IsHarm = false)
    {
        public IEnumerable<SummedCell> Recounted(SummedCell sum)
        {
            Cell cell = sum.Cell;
            if (Counts(cell.Outcome == Recoding.FavorableKey, cell.Stratum == Recoding.FavorableKey) is bool isCounted)
            {
                yield return sum with { Cell = cell with { Stratum = 0, Outcome = isCounted ? 1 : 0 } };
            }
        }
    }
}
