using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Mechanisms.Rates;

/// <summary>
/// Releases each group's two counts: with the favorable outcome, and without. <see cref="NoisyHistogram"/> has the
/// proof.
/// </summary>
internal sealed class GroupRelease(RateSettings settings, PrivateCounts counts, Allowance allowance)
{
    private readonly Criterion _criterion = settings.Criterion;

    public RateTable Release()
    {
        if (counts.Sums is not null)
        {
            IEnumerable<SummedCell> cells = counts.Sums.Of(new(_criterion));
            return SummedRates.Table(cells, settings, counts);
        }

        CountPlan plan = counts.Plan;
        bool isDeclared = settings.HasPublicGroups(plan);
        var histogram = new NoisyHistogram(allowance, plan.People, isDeclared, counts: 2);
        IEnumerable<Group> groups = isDeclared ? EveryCombination() : Occupied();
        groups = !isDeclared && allowance.Epsilon.Whole is null ? AcrossSpellings([.. groups]) : groups;

        Group[] shown =
        [
            .. histogram
                .Release(groups.Select(group => new Bar<Group>(group, group.Favored, group.Others)))
                .Select(noisy => noisy.Key with { Favored = noisy.First, Others = noisy.Second }),
        ];

        // An engine's own numbers depend on the rows, so they must not decide the order.
        return new(isDeclared ? shown : InOrder(AcrossSpellings(shown)), histogram, settings, counts.Size);
    }

    private static Group GroupOf(Cell cell) => cell.Outcome == Recoding.FavorableKey
        ? new(cell.Stratum, cell.Protected, Favored: cell.Count, Others: 0)
        : new(cell.Stratum, cell.Protected, Favored: 0, Others: cell.Count);

    /// <summary>Joins the spellings that the engine holds equal, which anyone could tell from the spellings.</summary>
    private static IEnumerable<Group> AcrossSpellings(IReadOnlyList<Group> groups)
    {
        Dictionary<int, Label> Labels(Func<Group, int> number, Func<Group, Label> spelling) => groups
            .GroupBy(number, group => (spelling(group), (double)group.Total))
            .ToDictionary(same => same.Key, Label.Commonest);

        Dictionary<int, Label> protectedLabels = Labels(group => group.Protected, group => group.ProtectedLabel);
        Dictionary<int, Label> stratumLabels = Labels(group => group.Stratum, group => group.AdmissibleLabel);
        return groups
            .GroupBy(group => (group.Stratum, group.Protected))
            .Select(spellings => spellings.Aggregate((sum, group) => sum.Plus(group)))
            .Select(group => group with
            {
                ProtectedLabel = protectedLabels[group.Protected],
                AdmissibleLabel = stratumLabels[group.Stratum],
            });
    }

    private static Group[] InOrder(IEnumerable<Group> groups) =>
    [
        .. groups
            .OrderBy(group => group.AdmissibleLabel.Text, StringComparer.Ordinal)
            .ThenBy(group => group.ProtectedLabel.Text, StringComparer.Ordinal)
            .ThenBy(group => (group.Favored, group.Others)),
    ];

    private List<Group> Occupied()
    {
        CellList cells = counts.CellsOf(new(_criterion));
        var groups = new Dictionary<(int, int, Label, Label), Group>();
        foreach ((int index, Cell cell) in cells.Cells.Index())
        {
            Group group = GroupOf(cell);
            if (counts.Plan.NeedsLabels)
            {
                var labelled = LabelledCell.Of(cell, cells.Spellings[index], _criterion, counts.Plan);
                group = group with { ProtectedLabel = labelled.Protected, AdmissibleLabel = labelled.Admissible };
            }

            (int, int, Label, Label) key =
                (cell.Stratum, cell.Protected, group.ProtectedLabel, group.AdmissibleLabel);
            group = groups.TryGetValue(key, out Group? half) ? half.Plus(group) : group;
            groups[key] = group with { Draws = Draws.One };
        }

        return [.. groups.Values];
    }

    private IEnumerable<Group> EveryCombination()
    {
        Combinations strata = counts.Plan.CombinationsOf(_criterion.Admissible)!;
        Combinations labels = counts.Plan.CombinationsOf(_criterion.Protected)!;
        var occupied = Occupied().ToDictionary(group => (group.Stratum, group.Protected));
        return
            from stratum in Enumerable.Range(0, strata.Count)
            from label in Enumerable.Range(0, labels.Count)
            let found = occupied.GetValueOrDefault((stratum, label)) ?? new Group(stratum, label, 0, 0)
            select found with { ProtectedLabel = labels.LabelOf(label), AdmissibleLabel = strata.LabelOf(stratum) };
    }
}
