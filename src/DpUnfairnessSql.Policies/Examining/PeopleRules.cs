namespace DpUnfairnessSql.Policies.Examining;

/// <summary>Finds a filter, an id or a cap on weights that leaves people counting for little or nothing.</summary>
internal static class PeopleRules
{
    private static readonly Mention Cap = new("max_weight");

    /// <summary>Only a doubt: that nobody is both patient 17 and ill is one person's value.</summary>
    public static Sign NobodyKept() => new(
        ProblemCode.NoMatch,
        Column: null,
        "the filter matches no row, so there is nothing to compare",
        $"Check that the parts of {new Mention("filter")} can hold together");

    /// <summary>A customer may have many rows, so an ordinary id must dwarf all the others.</summary>
    public static Sign? SharedId(Census ids)
    {
        HeldValue[] busiest = [.. ids.Kept.Where(id => id.Text is not null).OrderByDescending(id => id.People)];
        bool IsShared(HeldValue id)
        {
            double usual = (ids.People - id.People) / Math.Max(1, ids.Labels - 1 + ids.Missing);
            double next = busiest.FirstOrDefault(other => other != id)?.People ?? 1;
            double? number = NumberText.ParseOrNull(id.Text!);
            bool isFiller = number is double code && (code == 0 || Spellings.Codes.Contains(code));
            bool dwarfsOthers = id.People >= 50 * next && id.People >= ids.People / 10;
            bool isBlank = Spellings.MeansMissing(id.Text) || Spellings.Folded(id.Text!) == "none";
            return id.People > 1 && (isBlank || (isFiller && id.People > 10 * usual) || dwarfsOthers);
        }

        return busiest.FirstOrDefault(IsShared) is not HeldValue shared ? null : new(
            ProblemCode.MissingValues,
            ids.Name,
            $"the id '{shared.Text}' in '{ids.Name}' seems to stand for many people, who together count as one",
            "Make those ids empty in the source, so that each of their rows is a person of its own");
    }

    public static Sign? CutWeights(ExaminedCall call, Census any) => any.Capped <= any.People / 2 ? null : new(
        ProblemCode.UnfitColumn,
        call.Plan.People.Weight,
        $"most weights in '{call.Plan.People.Weight}' are above {Cap}, and are cut to it, so those people weigh alike",
        $"Raise {Cap} to about the largest weight that the survey's design allows");

    public static Sign? LightGroup(ExaminedCall call, Census column)
    {
        bool hasGroups = call.IsProtected(column) && call.Plan.RecodingOf(column.Name).Bins is null;
        if (!hasGroups || call.Plan.People.MaxWeight is not double cap)
        {
            return null;
        }

        Sign Unseen(HeldValue group, Phrase why, Phrase remedy) => new(
            ProblemCode.NothingToCompare,
            column.Name,
            $"the group '{group.Text ?? "NULL"}' of '{column.Name}' has rows enough, but {why}",
            remedy);

        // The noise is that of people who each weigh the cap.
        bool IsDrowned(HeldValue group) => group.Weight / cap < Math.Min(call.MinPeople, group.People / 10);

        var least = new Mention("min_people");
        HeldValue[] groups = [.. column.Kept.Where(group => group.People >= call.MinPeople)];
        if (groups.FirstOrDefault(group => group.Weight < call.MinPeople) is HeldValue light)
        {
            Phrase remedy = $"Lower {least}, which is in the weights' own size, or measure without weights";
            return Unseen(light, $"weighs less than {least}, so its rate is not compared", remedy);
        }

        return call.HasNoise && groups.FirstOrDefault(IsDrowned) is HeldValue drowned
            ? Unseen(drowned, $"weighs so little beside {Cap} that noise may hide it", $"Lower {Cap}")
            : null;
    }
}
