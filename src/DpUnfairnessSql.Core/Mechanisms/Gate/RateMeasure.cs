using DpUnfairnessSql.Mechanisms.Rates;

namespace DpUnfairnessSql.Mechanisms.Gate;

/// <summary>One figure for a table of rates: that of its worst-treated group.</summary>
/// <param name="Name">What <c>measure</c> calls it.</param>
/// <param name="OfGroup">A group's own figure.</param>
/// <param name="IsBetterWhenHigher">Which way is fair. The figure runs from 0 to 1.</param>
internal sealed record RateMeasure(string Name, Func<RatedGroup, Estimate> OfGroup, bool IsBetterWhenHigher)
{
    public const string Method = "rates";

    public static IReadOnlyList<RateMeasure> All { get; } =
    [
        new("impact_ratio", group => group.Ratio, IsBetterWhenHigher: true),
        new("parity_gap", group => group.Gap, IsBetterWhenHigher: false),
    ];

    public static RateMeasure? Find(string name) =>
        All.FirstOrDefault(measure => Names.Comparer.Equals(measure.Name, name));

    public Estimate Worst(IReadOnlyList<RatedGroup> groups)
    {
        if (groups.Count == 0)
        {
            return new(Fraction.Unknown, Low: 0, High: 1);
        }

        return groups.Select(OfGroup).Aggregate(IsBetterWhenHigher ? Estimate.Min : Estimate.Max);
    }

    public bool ReachesUnfairEnd(double low, double high) => IsBetterWhenHigher ? low <= 0 : high >= 1;

    public Estimate StretchedToUnfairEnd(Estimate figure) =>
        IsBetterWhenHigher ? figure with { Low = 0 } : figure with { High = 1 };
}
