namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>What the person who ran an audit could do next about one comparison.</summary>
internal static class RateAdvice
{
    public static IEnumerable<string> For(Comparison comparison) => Next(comparison).Concat(OfOptions(comparison));

    private static IEnumerable<string> Next(Comparison comparison)
    {
        Criterion criterion = comparison.Words.Criterion;
        string outcome = Prose.Columns(criterion.Outcome);
        bool needsMore = comparison.Worst is null
            || comparison.LeavesPeopleOut
            || comparison.With(Standing.Unsure).Length > 0;
        string declare = comparison.Undeclared.Count == 0
            ? ""
            : $", or list the values of {Prose.Columns(comparison.Undeclared)} with --labels";
        string more = comparison.IsPrivate
            ? $"use more rows, fewer groups or a larger --epsilon{declare}."
            : "use more rows, fewer groups or a lower --min-people.";
        yield return comparison.Verdict switch
        {
            Verdict.Fail => $"Next: review how {outcome} is decided. A gap does not show its cause. To see " +
                "whether it remains among people who are alike, add a relevant column after “|” in the criterion." +
                (needsMore ? $" To judge the rest, {more}" : ""),
            _ when comparison.Worst is { MayBeLuck: true } =>
                "Next: do not read this as a pass. To settle it, use more rows or fewer groups.",
            not Verdict.Pass => $"Next: do not read this as a pass. To settle it, {more}",
            _ when needsMore => $"Next: this says nothing of the people who were left out. To judge them, {more}",
            _ => $"Next: check {Prose.Columns(criterion.Protected)} together with other columns, " +
                $"and audit {outcome} again on newer data.",
        };
    }

    private static IEnumerable<string> OfOptions(Comparison comparison)
    {
        RateWords words = comparison.Words;
        MeasureOptions options = words.Call.Options;
        if (options.Sampling is not true && comparison.Worst is { MayBeLuck: false })
        {
            yield return "--sampling also allows for luck in who is in the table.";
        }

        if (new Unknowns(comparison) is { AreMixedIn: true } or { AreJudged: true })
        {
            yield return "--unknown NULL counts apart the people whose group is blank.";
        }

        if (Explanations.HasUnbinnedAmount(options, words.Criterion))
        {
            yield return $"--bin groups {words.Outcome} for the other measures.";
        }
    }
}
