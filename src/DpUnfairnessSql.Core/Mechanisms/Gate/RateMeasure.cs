using DpUnfairnessSql.Mechanisms.Rates;

namespace DpUnfairnessSql.Mechanisms.Gate;

/// <summary>One figure for a table of rates: that of its worst-treated group.</summary>
/// <param name="Name">What <c>measure</c> calls it.</param>
/// <param name="OfGroup">A group's own figure.</param>
/// <param name="IsBetterWhenHigher">Which way is fair. The figure runs from 0 to 1.</param>
internal sealed record RateMeasure(string Name, Func<RatedGroup, Estimate> OfGroup, bool IsBetterWhenHigher)
{
    public const string Method = "rates";

    public static RateMeasure Ratio { get; } = new("impact_ratio", group => group.Ratio, IsBetterWhenHigher: true);

    public static RateMeasure Gap { get; } = new("parity_gap", group => group.Gap, IsBetterWhenHigher: false);

    public static IReadOnlyList<RateMeasure> All { get; } = [Ratio, Gap];

    public static RateMeasure? Find(string name) =>
        All.FirstOrDefault(measure => measure.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public Estimate Worst(RateTable rates) => rates.ForVerdict
        .Where(group => group.IsJudged)
        .Select(OfGroup)
        .DefaultIfEmpty(new(Fraction.Unknown, Low: 0, High: IsBetterWhenHigher ? 1 : MostGap(rates)))
        .Aggregate(IsBetterWhenHigher ? Estimate.Min : Estimate.Max);

    /// <summary>The group with the worst figure, among those that fail if any does.</summary>
    public RatedGroup? WorstTreated(IReadOnlyList<RatedGroup> groups, double threshold) => groups.MinBy(group =>
    {
        GateResult own = ResultOf(OfGroup(group), threshold);
        return (own.Verdict != Verdict.Fail, double.IsNaN(own.Value), IsBetterWhenHigher ? own.Value : -own.Value);
    });

    /// <summary>A figure against a threshold. It stays on its own side of that, however close it is.</summary>
    public GateResult ResultOf(Estimate figure, double threshold) => new()
    {
        Measure = Name,
        Method = Method,
        Value = figure.Value.ToDoubleBeside(threshold),
        CiLow = figure.Low.ToDoubleBeside(threshold),
        CiHigh = figure.High.ToDoubleBeside(threshold),
        Threshold = threshold,
    };

    // A gap between amounts may be over 1. Its threshold is under their cap, so its unfair end never passes.
    public bool ReachesUnfairEnd(double low, double high) => IsBetterWhenHigher ? low <= 0 : high == 1;

    private static Fraction MostGap(RateTable rates) => Fraction.Of(rates.Settings.MaxValue ?? 1);
}
