using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Mechanisms.Snapshots;

/// <summary>Matches a call's values with a snapshot's labels, as text.</summary>
/// <remarks>
/// A value that is no label may be misspelt, or pooled in (other). Either could look fair, so both are errors.
/// </remarks>
/// <param name="column">Its labels are searched.</param>
/// <param name="argument">The argument that gave the values.</param>
internal sealed class LabelMatch(SnapshotColumn column, string argument)
{
    private const int MostLabelsListed = 20;

    /// <summary>For each label, whether the match takes it.</summary>
    public bool[] Taken(ValueMatch match)
    {
        RequireNoRange(match);

        // A filter that leaves out blanks has nothing to do where they have no label.
        bool IsIdle(string? value) => value is null && match.IsNegated && argument == "filter";
        string?[] absent = [.. match.Values.Where(value => PlacesOf(value).Length == 0 && !IsIdle(value))];
        bool mayBePooled = column.Labels.Contains(Label.Other);
        if (absent.Length > 0 && (mayBePooled || absent.Length == match.Values.Count))
        {
            throw Absent(absent[0]);
        }

        HashSet<int> picked = [.. match.Values.SelectMany(PlacesOf)];
        return [.. column.Labels.Select((_, place) => picked.Contains(place) != match.IsNegated)];
    }

    /// <summary>For each label, the place of the first of these that it is, or their number if it is none.</summary>
    public int[] KeysAmong(IReadOnlyList<string?> listed, Func<string?, bool> mayBeAbsent)
    {
        int[] keys = [.. column.Labels.Select(_ => listed.Count)];
        foreach ((int key, string? value) in listed.Index())
        {
            int[] places = PlacesOf(value);
            if (places.Length == 0 && !mayBeAbsent(value))
            {
                throw Absent(value);
            }

            foreach (int place in places)
            {
                keys[place] = Math.Min(keys[place], key);
            }
        }

        return keys;
    }

    public void RequireNoRange(ValueMatch match)
    {
        if (match.IsRange)
        {
            throw UnfairnessException.Of(
                ProblemCode.InvalidArgument,
                argument,
                column.Name,
                $"a snapshot's labels are text, so list those of '{column.Name}' in place of a range");
        }
    }

    private int[] PlacesOf(string? value)
    {
        string? text = Snapshot.LabelFor(value);
        double? number = NumberText.ParseOrNull(text ?? "");
        int[] Where(Func<string?, bool> isIt) =>
            [.. Enumerable.Range(0, column.Labels.Count).Where(place => isIt(column.Labels[place]))];
        bool IsSame(string? label) =>
            label == text || (number is not null && number == NumberText.ParseOrNull(label ?? ""));

        return Where(IsSame) is [_, ..] same
            ? same
            : Where(label => string.Equals(label, text, StringComparison.OrdinalIgnoreCase));
    }

    private UnfairnessException Absent(string? value)
    {
        string labels = Names.Listed(column.Labels.Take(MostLabelsListed).Select(label => label ?? "NULL"));
        string which = column.Labels.Count > MostLabelsListed ? "first labels" : "labels";
        return UnfairnessException.Of(
            ProblemCode.NoMatch,
            argument,
            column.Name,
            $"the snapshot has no label '{value ?? "NULL"}' in '{column.Name}'. Its {which} are {labels}");
    }
}
