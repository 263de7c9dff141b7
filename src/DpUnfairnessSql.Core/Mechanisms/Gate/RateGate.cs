using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Mechanisms.Gate;

/// <summary>A gate on the worst ratio or gap.</summary>
internal sealed class RateGate(RateMechanism judged, RateMeasure measure, GateSettings gate)
    : GateMechanism(judged, gate)
{
    public override IEnumerable<ResultColumn> ExtraColumns => [.. base.ExtraColumns, GateResult.MinPeopleColumn];

    public override bool JoinsSpellings => true;

    private bool IsLax => measure.IsBetterWhenHigher ? Gate.Threshold < 0.5 : Gate.Threshold > 0.5;

    /// <summary>The labels of an admissible column that a strict gate must judge.</summary>
    /// <remarks>
    /// One listed label, under a filter that keeps all but some values, splits a column in two, as equalized odds
    /// does. Both parts must then be judged.
    /// </remarks>
    public static IReadOnlyList<string?> RequiredLabels(CountPlan plan, string column) =>
        (plan.RecodingOf(column).Labels, plan.Filter.GetValueOrDefault(column)) switch
        {
            ([var only], { IsNegated: true }) => [only, Label.Other],
            (var listed, _) => listed ?? [],
        };

    public override IEnumerable<Problem> Warnings(CountPlan plan) =>
        IsLax && judged.Settings.MaxValue is null ? [LaxThresholdWarning()] : [];

    protected override GateResult Judge(PrivateCounts counts, Allowance allowance)
    {
        People people = counts.Plan.People;
        RateTable rates = judged.ReleaseStrata(counts, allowance);
        return VerdictRule.Judge(rates, measure, Gate.Threshold, Gate.IsStrict) with
        {
            Criterion = CriterionText.Format(Criteria),
            Epsilon = allowance.Epsilon.Value,
            Sensitivity = people.FromUnits(NoisyHistogram.Sensitivity * people.Units),
        };
    }

    protected override IEnumerable<GateResult> RequireStrata(GateResult[] shown, GateResult blank, CountPlan plan)
    {
        Label[] strata = [.. shown.SelectMany(row => row.Judgement!.StrataJudged)];
        IReadOnlyList<string> columns = Criteria[0].Admissible;
        string?[] absent =
            [.. ListedButAbsent(columns, strata, column => RequiredLabels(plan, column)).Select(each => each.Label)];
        if (!Gate.IsStrict || absent.Length == 0)
        {
            return shown;
        }

        GateResult Blocked(GateResult row)
        {
            GateResult naming = row with { Judgement = (row.Judgement ?? new()) with { StrataNotJudged = absent } };
            return Explained(VerdictRule.Unproven(naming, Obstacle.StratumNotJudged), plan);
        }

        return plan.Segments.Count == 0
            ? shown.Select(row => row.Passed ? Blocked(row) : row)
            : [.. shown, InSegment(Blocked(blank), plan.Segments.Select(_ => Label.Any))];
    }

    // A ratio's threshold and a gap's are easily swapped.
    private Problem LaxThresholdWarning()
    {
        string allowed = measure.IsBetterWhenHigher
            ? "lets a group's rate be under half of the best one. For a limit on the gap, name 'parity_gap'."
            : "allows a gap of over 50 points. For the four-fifths rule, name 'impact_ratio'.";
        return new(ProblemCode.InvalidArgument, $"with {measure.Name}, {Gate.Threshold.ToText()} {allowed}")
        {
            Severity = Severity.Warning,
            Argument = "threshold",
        };
    }
}
