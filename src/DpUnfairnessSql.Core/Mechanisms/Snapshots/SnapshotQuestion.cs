using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Mechanisms.Snapshots;

/// <summary>Counts a plan from a snapshot, by summing its rows. It sees nothing private.</summary>
internal sealed class SnapshotQuestion
{
    private readonly Snapshot _snapshot;
    private readonly SourceName _source;
    private readonly CountPlan _plan;

    /// <summary>By column: each label's key in the plan, or -1 if it is filtered out.</summary>
    private readonly Dictionary<string, int[]> _keys = new(Names.Comparer);

    public SnapshotQuestion(Snapshot snapshot, CountPlan asked, SourceName source, SetApart? apart = null)
    {
        RequireSummable(snapshot);
        (_snapshot, _source) = (snapshot, source);
        var recodings = new Dictionary<string, Recoding>(Names.Comparer);
        foreach (CountedColumn counted in asked.LabelColumns)
        {
            SnapshotColumn column = Find(counted.Name, counted.Argument);
            Recoding recoding = asked.RecodingOf(counted.Name);
            recodings[counted.Name] = recoding.PublicLabels is null ? Recoding.OfPublic(column.Labels) : recoding;
            _keys[counted.Name] = KeysOf(column, recoding, apart);
        }

        foreach ((string name, ValueMatch match) in asked.Filter)
        {
            _keys[name] = KeysKeptBy(match, name);
        }

        RequireLabelsFor(apart);
        _plan = asked with { Recodings = recodings, People = Snapshot.Unit, NeedsLabels = false };
    }

    /// <summary>Answers a call with an epsilon of 0.</summary>
    public static IReadOnlyList<IResultRow> Answer(Request request, Snapshot snapshot, CancellationToken cancellation)
    {
        var question = new SnapshotQuestion(snapshot, request.Plan, request.Source, SetApart.Read(request.Arguments));
        var nothing = new Allowance(Epsilon.Zero, Delta: 0, new SecureBits(), cancellation);
        List<IResultRow> rows = [];
        foreach ((Label segment, PrivateCounts counts) in question.Segments())
        {
            cancellation.ThrowIfCancellationRequested();
            IReadOnlyList<IResultRow> own = request.Mechanism.Release(counts, nothing);
            rows.AddRange(own.Cast<ISegmentRow>().Select(row => row.InSegment(segment)));
        }

        return request.Mechanism.Conclude(rows, question._plan, Epsilon.Zero);
    }

    /// <summary>Without <c>per</c>, the whole snapshot is the one segment.</summary>
    public IEnumerable<(Label Segment, PrivateCounts Counts)> Segments()
    {
        Combinations segments = _plan.CombinationsOf(_plan.Segments)!;
        if (segments.Count > CountPlan.MaxSegments)
        {
            throw CountParameters.Per.Invalid(
                $"makes {segments.Count} segments, and a call may have {CountPlan.MaxSegments}");
        }

        DiscreteLaplace noise = CountNoise.Of(_snapshot).Noise;
        var tallies = _plan.Tallies.ToDictionary(tally => tally, tally => Sum(tally.Criterion));
        foreach (int number in Enumerable.Range(0, segments.Count))
        {
            var cells = tallies.ToDictionary(tally => tally.Key, tally => tally.Value[number].ToArray());
            SummedCell[] all = cells[_plan.Tallies[0]];
            int draws = all.Sum(sum => sum.Draws);
            double units = all.Sum(sum => (double)sum.Cell.Count);
            Label label = segments.LabelOf(number);

            // Nobody asked for (other) or NULL, and an empty one would keep every gate from passing.
            bool isLeftover = label.HasOther || label.Parts.Contains(null);
            if (draws > 0 && (!isLeftover || SnapshotDoubt.ClearlyHeld(_snapshot, units, draws) > 0))
            {
                var sums = new SnapshotSums(_snapshot, cells);
                var size = new TableSize(units, Snapshot.Unit, miss => noise.CloseBoundOnSum(draws, miss / 2));
                yield return (label, new(_plan, _plan.Tallies.Select(sums.Clamped), size) { Sums = sums });
            }
        }
    }

    private static void RequireSummable(Snapshot snapshot)
    {
        if (snapshot.People.Sum(Math.Abs) > People.MostDivided || snapshot.Noise > People.MostDivided)
        {
            throw UnfairnessException.Of(
                ProblemCode.LimitExceeded,
                "source",
                column: null,
                $"the snapshot's counts and noise add up to more than {People.MostDivided} people");
        }
    }

    private SnapshotColumn Find(string name, string argument) => Names.Find(
        name, _snapshot.Columns, column => column.Name, argument, "column", $"in the snapshot '{_source.Text}'");

    private int[] KeysKeptBy(ValueMatch filter, string name)
    {
        SnapshotColumn column = Find(name, "filter");
        LabelMatch labels = Matching(column, "filter") with { MayLackBlanks = filter.IsNegated && !Pools(column) };
        int[] keys = _keys.GetValueOrDefault(name) ?? new int[column.Labels.Count];
        return [.. labels.Taken(filter).Zip(keys, (isKept, key) => isKept ? key : -1)];
    }

    private void RequireLabelsFor(SetApart? apart)
    {
        foreach ((Parameter givenBy, string name, ValueMatch match) in apart?.Matches ?? [])
        {
            var labels = new LabelMatch(Find(name, givenBy.Name), givenBy.Name);
            labels.RequireNoRange(match);
            if (givenBy == SetApart.ReferenceParameter)
            {
                labels.KeysAmong(match.Values, mayBeAbsent: _ => false);
            }
        }
    }

    private LabelMatch Matching(SnapshotColumn column, string argument) =>
        new(column, argument) { WereDiscovered = _snapshot.Hidden > 0 };

    /// <summary>Whether a column's (other) clearly holds people, who could have any value.</summary>
    private bool Pools(SnapshotColumn column)
    {
        int[] PartsOf(SnapshotColumn each) =>
            [.. each.Labels.Select(label => each != column || label == Label.Other ? 0 : -1)];
        int[] kept = Snapshot.Spread(_snapshot.Columns.Select(PartsOf));
        double[] people = [.. _snapshot.People.Where((_, row) => kept[row] == 0)];
        return SnapshotDoubt.ClearlyHeld(_snapshot, Snapshot.Unit.ToUnits(people.Sum()), people.Length) > 0;
    }

    private int[] KeysOf(SnapshotColumn column, Recoding recoding, SetApart? apart)
    {
        if (recoding.Favorable is ValueMatch match)
        {
            bool[] taken = Matching(column, recoding.MatchArgument).Taken(match);
            bool mayHideExcluded = match.IsNegated && _snapshot.Hidden > 0 && column.Labels.Contains(Label.Other);
            return mayHideExcluded
                ? throw UnfairnessException.InArgument(
                    recoding.MatchArgument,
                    $"this snapshot's labels were discovered, so {Label.Other} could hide what 'not' leaves out",
                    "List the labels that match")
                : [.. taken.Select(isTaken => isTaken ? Recoding.FavorableKey : 0)];
        }

        // The values of unknown join the listed labels by themselves, and need not occur.
        bool IsUnknown(string? value) => apart?.IsUnknown(new([value])) is true;
        return recoding.Labels is null
            ? [.. Enumerable.Range(0, column.Labels.Count)]
            : new LabelMatch(column, RecodingParameters.Labels.Name).KeysAmong(recoding.Labels, IsUnknown);
    }

    /// <summary>A criterion's cells, by segment. A cell that no row falls in is left out.</summary>
    private ILookup<int, SummedCell> Sum(Criterion criterion)
    {
        string[] columns = [.. _plan.Segments, .. criterion.Admissible, .. criterion.Protected, .. criterion.Outcome];
        if (_plan.CountOfCombinations(columns) > _plan.MaxCells)
        {
            throw CellList.TooManyCells(_plan.MaxCells);
        }

        Combinations all = _plan.CombinationsOf(columns)!;
        var strides = columns.Zip(all.Strides).ToDictionary(Names.Comparer);
        int[] PartsOf(SnapshotColumn column) => Array.ConvertAll(
            _keys.GetValueOrDefault(column.Name) ?? new int[column.Labels.Count],
            key => key < 0 ? key : key * strides.GetValueOrDefault(column.Name));

        double[] people = new double[all.Count];
        int[] draws = new int[all.Count];
        int[] cellByRow = Snapshot.Spread(_snapshot.Columns.Select(PartsOf));
        for (int row = 0; row < cellByRow.Length; row++)
        {
            if (cellByRow[row] is >= 0 and int cell)
            {
                people[cell] += _snapshot.People[row];
                draws[cell]++;
            }
        }

        int outcomes = _plan.CombinationsOf(criterion.Outcome)!.Count;
        int groups = _plan.CombinationsOf(criterion.Protected)!.Count;
        int strata = _plan.CombinationsOf(criterion.Admissible)!.Count;
        SummedCell CellAt(int number)
        {
            long units = (long)Math.Round(Snapshot.Unit.ToUnits(people[number]));
            (int group, int outcome) = Math.DivRem(number, outcomes);
            return new(new(group / groups % strata, group % groups, outcome, units), draws[number]);
        }

        IEnumerable<int> reached = Enumerable.Range(0, all.Count).Where(number => draws[number] > 0);
        return reached.ToLookup(number => number / outcomes / groups / strata, CellAt);
    }
}
