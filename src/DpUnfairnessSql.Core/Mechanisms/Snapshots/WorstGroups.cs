using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Mechanisms.Snapshots;

/// <summary>Sets every group that a few of the protected columns define beside everybody else.</summary>
/// <remarks>
/// Among hundreds of groups, some are unlucky in any table. So a group is named only if it is treated worse by more
/// than noise and chance together explain, for all groups at once. On a fair process, that names somebody no more
/// often than an interval misses.
/// </remarks>
internal sealed class WorstGroups(RateSettings settings, long depth, long most) : DerivedRates(settings)
{
    private const int MostColumnSets = 1000;

    private int[][] ColumnSets => field ??= [.. SetsFrom(0, depth).Take(MostColumnSets + 1)];

    public override int Passes => base.Passes + ColumnSets.Length;

    public override void RequireFits(CountPlan plan)
    {
        base.RequireFits(plan);
        if (plan.People.MaxWeight is not null)
        {
            throw CountParameters.MaxWeight.Invalid("cannot go with a search, which takes people as equal draws");
        }

        if (ColumnSets.Length > MostColumnSets)
        {
            throw SnapshotFunctions.Depth.Invalid(
                $"makes more than {MostColumnSets} sets of columns to search", "Lower it, or name fewer columns");
        }
    }

    protected override IEnumerable<GroupRateResult> Derive(
        IReadOnlyList<SummedCell> cells, PrivateCounts counts, CancellationToken cancellation)
    {
        Group[] finest = [.. SummedRates.GroupsOf(cells)];
        Group everybody = finest.Aggregate((sum, group) => sum.Plus(group));
        List<Group> groups = [];
        foreach (int[] columns in ColumnSets)
        {
            cancellation.ThrowIfCancellationRequested();
            groups.AddRange(Coarsened(finest, columns, counts.Plan).Where(group => group.Draws != everybody.Draws));
        }

        // Each group is a stratum of two, with everybody else as the reference.
        var rest = new Label(["everybody else"]);
        Group[] pairs =
        [
            .. groups.SelectMany((group, stratum) => new[]
            {
                group with { Stratum = stratum },
                everybody.Minus(group) with { Stratum = stratum, ProtectedLabel = rest },
            }),
        ];
        RateSettings againstRest = Settings with { Apart = new([], rest.Parts, Unknown: null), IsSearch = true };
        var noise = CountNoise.Of(counts.Sums!.Snapshot);
        var shown = new RateTable(pairs, noise, againstRest, counts.Size);
        RateTable withChance =
            CoversProcess ? shown : new(pairs, noise, againstRest with { CoversProcess = true }, counts.Size);
        return shown.Groups
            .Where((_, place) => place % 2 == 0 && IsWorse(withChance.Groups[place]))
            .Select(group => group.ToRow(shown.MinPeople))
            .OrderBy(row => row.RatioHigh)
            .Take(int.CreateSaturating(most));
    }

    private static bool IsWorse(RatedGroup group) => group.IsJudged && group.Gap.Low > 0;

    private IEnumerable<int[]> SetsFrom(int first, long room) =>
        from column in Enumerable.Range(first, room == 0 ? 0 : Settings.Criterion.Protected.Count - first)
        from later in SetsFrom(column + 1, room - 1).Prepend([])
        select (int[])[column, .. later];

    private IEnumerable<Group> Coarsened(Group[] finest, int[] columns, CountPlan plan)
    {
        IReadOnlyList<string> names = Settings.Criterion.Protected;
        Combinations all = plan.CombinationsOf(names)!;
        int[] sizes = [.. names.Select(name => plan.RecodingOf(name).PublicLabels!.Count)];

        // The number of the first combination that has the same labels in these columns.
        int FirstLike(Group group) =>
            columns.Sum(column => group.Protected / all.Strides[column] % sizes[column] * all.Strides[column]);
        Label Described(int number)
        {
            string?[] parts = all.PartsOf(number);
            return new([string.Join(", ", columns.Select(column => $"{names[column]} = {parts[column] ?? "NULL"}"))]);
        }

        return finest.GroupBy(FirstLike).Select(same =>
            same.Aggregate((sum, group) => sum.Plus(group)) with { ProtectedLabel = Described(same.Key) });
    }
}
