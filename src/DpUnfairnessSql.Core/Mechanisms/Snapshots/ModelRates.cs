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
        new("true_positive_rate", (decision, truth) => truth is true ? decision : null),
        new("false_positive_rate", (decision, truth) => truth is false ? decision : null),
        new("false_negative_rate", (decision, truth) => truth is true ? !decision : null, IsHarm: true),
        new("precision", (decision, truth) => decision ? truth : null),
        new("accuracy", (decision, truth) => truth is null ? null : decision == truth),
    ];

    public override IEnumerable<ResultColumn> ExtraColumns => [GroupRateResult.MetricColumn];

    private string Truth => Settings.Criterion.Admissible[0];

    /// <summary>The truth needs no discovery: its labels are the values that were named, NULL, and the rest.</summary>
    public override CountPlan Refine(CountPlan plan)
    {
        new LabelMatch(new(Truth, []), SnapshotFunctions.TruthFavorable.Name).RequireNoRange(truthFavorable);
        var recodings = new Dictionary<string, Recoding>(plan.Recodings, Names.Comparer);
        if (HasNoise)
        {
            recodings.TryAdd(Truth, Recoding.None.Declaring(Truth, [.. truthFavorable.Values.Append(null).Distinct()]));
        }

        return plan with { Recodings = recodings };
    }

    public override void RequireFits(CountPlan plan)
    {
        base.RequireFits(plan);
        if (plan.HasPublicLabels([Truth]))
        {
            TruthByKey(plan);
        }
    }

    // A misspelt truth would make every decision look like a guess.
    public override void RequireSomethingToCompare(CountPlan plan, List<Cell> cells)
    {
        if (plan.HasPublicLabels([Truth]) && TruthByKey(plan) is var truths
            && cells.TrueForAll(cell => truths[cell.Stratum] is not true))
        {
            throw UnfairnessException.Of(
                ProblemCode.NoMatch,
                SnapshotFunctions.TruthFavorable.Name,
                Truth,
                $"no row's '{Truth}' matches {truthFavorable}",
                "Check its spelling");
        }
    }

    protected override IEnumerable<GroupRateResult> Derive(
        IReadOnlyList<SummedCell> cells, PrivateCounts counts, CancellationToken cancellation)
    {
        bool?[] truths = TruthByKey(counts.Plan);
        var withoutTruth = new Criterion(Settings.Criterion.Protected, Settings.Criterion.Outcome);
        IEnumerable<GroupRateResult> RowsOf(Metric metric)
        {
            cancellation.ThrowIfCancellationRequested();
            RateSettings own = Settings with { Criterion = withoutTruth, IsAdverse = metric.IsHarm };
            IEnumerable<SummedCell> recounted =
                cells.SelectMany(sum => metric.Recounted(sum, truths[sum.Cell.Stratum]));
            RateTable rates = SummedRates.Table(recounted, own, counts);
            return rates.Groups.Select(group => rates.RowOf(group) with { Metric = metric.Name });
        }

        return Metrics.SelectMany(RowsOf);
    }

    /// <summary>A blank truth is neither positive nor negative.</summary>
    private bool?[] TruthByKey(CountPlan plan)
    {
        IReadOnlyList<string?> labels = plan.RecodingOf(Truth).PublicLabels!;
        bool[] taken = new LabelMatch(new(Truth, labels), SnapshotFunctions.TruthFavorable.Name).Taken(truthFavorable);
        return [.. labels.Zip(taken, (label, isTaken) => label is null ? (bool?)null : isTaken)];
    }

    /// <param name="Name">As the result shows it.</param>
    /// <param name="Counts">By decision and truth: whether a person counts, or null if they are left out.</param>
    /// <param name="IsHarm">Whether the lowest rate is the best.</param>
    private sealed record Metric(string Name, Func<bool, bool?, bool?> Counts, bool IsHarm = false)
    {
        public IEnumerable<SummedCell> Recounted(SummedCell sum, bool? truth)
        {
            Cell cell = sum.Cell;
            if (Counts(cell.Outcome == Recoding.FavorableKey, truth) is bool isCounted)
            {
                yield return sum with { Cell = cell with { Stratum = 0, Outcome = isCounted ? 1 : 0 } };
            }
        }
    }
}
