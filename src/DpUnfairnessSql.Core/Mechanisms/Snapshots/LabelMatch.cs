using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Mechanisms.Snapshots;

/// <summary>Matches a call's values with a snapshot's labels, as text.</summary>
/// <remarks>
/// A value that is no label may be misspelt, or pooled in (other). Either could look fair, so both are errors.
/// </remarks>
/// <param name="Column">Its labels are searched.</param>
/// <param name="Argument">The argument that gave the values.</param>
internal sealed record LabelMatch(SnapshotColumn Column, string Argument)
{
    private const int MostLabelsListed = 20;

    /// <summary>Whether NULL may be named though it is no label, since the column is known to have no blanks.</summary>
    public bool MayLackBlanks { get; init; }

    /// <summary>Whether the labels came from the rows, so that one value may have several spellings.</summary>
    public bool WereDiscovered { get; init; }

    /// <summary>For each label, whether the match takes it.</summary>
    public bool[] Taken(ValueMatch match)
    {
        RequireNoRange(match);
        bool IsAbsent(string? value) => PlacesOf(value).Length == 0 && !(value is null && MayLackBlanks);
        if (match.Values.Where(IsAbsent).ToArray() is [var absent, ..])
        {
            throw Absent(absent);
        }

        HashSet<int> picked = [.. match.Values.SelectMany(PlacesOf)];
        RequireAllSpellings(picked);
        return [.. Column.Labels.Select((_, place) => picked.Contains(place) != match.IsNegated)];
    }

    /// <summary>For each label, the place of the first of these that it is, or their number if it is none.</summary>
    public int[] KeysAmong(IReadOnlyList<string?> listed, Func<string?, bool> mayBeAbsent)
    {
        int[] keys = [.. Column.Labels.Select(_ => listed.Count)];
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
                Argument,
                Column.Name,
                $"a snapshot's labels are text, so list those of '{Column.Name}' in place of a range");
        }
    }

    private void RequireAllSpellings(HashSet<int> picked)
    {
        var values = picked.Select(place => Column.Labels[place]?.Trim()).ToHashSet(StringComparer.OrdinalIgnoreCase);
        IEnumerable<string?> others = Column.Labels.Where((_, place) => !picked.Contains(place));
        if (WereDiscovered && others.FirstOrDefault(label => values.Contains(label?.Trim())) is string missed)
        {
            throw UnfairnessException.Of(
                ProblemCode.SplitLabels,
                Argument,
                Column.Name,
                $"the snapshot also has the spelling '{missed}' in '{Column.Name}'",
                "List it too. If it means something else, take the snapshot with declared labels");
        }
    }

    private int[] PlacesOf(string? value)
    {
        string? text = Snapshot.LabelFor(value);
        double? number = NumberText.ParseOrNull(text ?? "");
        int[] Where(Func<string?, bool> isIt) =>
            [.. Enumerable.Range(0, Column.Labels.Count).Where(place => isIt(Column.Labels[place]))];
        bool IsSame(string? label) =>
            label == text || (number is not null && number == NumberText.ParseOrNull(label ?? ""));

        return Where(IsSame) is [_, ..] same
            ? same
            : Where(label => string.Equals(label, text, StringComparison.OrdinalIgnoreCase));
    }

    private UnfairnessException Absent(string? value)
    {
        string labels = Names.Listed(Column.Labels.Take(MostLabelsListed).Select(label => label ?? "NULL"));
        string which = Column.Labels.Count > MostLabelsListed ? "first labels" : "labels";
        return UnfairnessException.Of(
            ProblemCode.NoMatch,
            Argument,
            Column.Name,
            $"the snapshot has no label '{value ?? "NULL"}' in '{Column.Name}'. Its {which} are {labels}");
    }
}
