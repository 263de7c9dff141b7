using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Mechanisms.Rates;

/// <summary>Groups and their rates from a snapshot's sums, which hold their noise already.</summary>
internal static class SummedRates
{
    public static RateTable Table(IEnumerable<SummedCell> cells, RateSettings settings, PrivateCounts counts)
    {
        Combinations strata = counts.Plan.CombinationsOf(settings.Criterion.Admissible)!;
        Combinations labels = counts.Plan.CombinationsOf(settings.Criterion.Protected)!;
        IEnumerable<Group> groups = GroupsOf(cells).Select(group => group with
        {
            ProtectedLabel = labels.LabelOf(group.Protected),
            AdmissibleLabel = strata.LabelOf(group.Stratum),
        });
        return new([.. groups], CountNoise.Of(counts.Sums!.Snapshot), settings, counts.Size);
    }

    public static IEnumerable<Group> GroupsOf(IEnumerable<SummedCell> cells) => cells
        .Select(HalfOfGroup)
        .GroupBy(half => (half.Stratum, half.Protected))
        .Select(halves => halves.Aggregate((sum, half) => sum.Plus(half)));

    private static Group HalfOfGroup(SummedCell sum) => sum.Cell.Outcome == Recoding.FavorableKey
        ? new(sum.Cell.Stratum, sum.Cell.Protected, Favored: sum.Cell.Count, Others: 0) { Draws = new(sum.Draws, 0) }
        : new(sum.Cell.Stratum, sum.Cell.Protected, Favored: 0, Others: sum.Cell.Count) { Draws = new(0, sum.Draws) };
}
