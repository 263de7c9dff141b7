using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>The finding where no outcome is favorable, so that no group can be called better or worse off.</summary>
internal static class MeasureFinding
{
    public static Finding Of(Audit audit, Criterion criterion)
    {
        // MaxSAT's count can be large for an even table, so it is no evidence.
        MeasureResult[] rows =
        [
            .. audit.Measures.Where(row => row.Criterion == criterion.ToString())
                .Where(row => row.Measure != "repair" || row.Method == "proportional"),
        ];
        string outcome = Labels.Columns(criterion.Outcome);
        string differs = $"differs by {Labels.Columns(criterion.Protected)}{Explanations.AmongEquals(criterion)}";

        // Any table is uneven by chance, and one of many labels very much so. Only sampled tvd allows for that.
        MeasureResult[] tested = [.. audit.AgainstChance.Where(row => row.Criterion == criterion.ToString())];
        MeasureResult[] beyondChance = [.. tested.Where(row => row.CiLow > 0)];
        string headline = beyondChance.Length > 0
            ? $"In this table, {outcome} {differs}{Where(audit, beyondChance, tested)}."
            : $"This audit does not settle whether {outcome} {differs}.";
        string chance = (beyondChance.Length, tested.Length) switch
        {
            ( > 0, _) => "The difference is more than chance explains.",
            (_, > 0) => "Chance could explain what was measured: a fair process leaves a table uneven too, " +
                "the more so the more values its columns have. Fewer, broader values, more rows or " +
                "a larger --epsilon would tell more.",
            _ => "A fair process leaves a table uneven too, and this audit could not tell how much of that is chance.",
        };
        IEnumerable<string> unseen = audit.Cells is null
            ? []
            : Unseen.Sentences(audit, [.. OutcomeRates.OfSegments(audit, criterion).Select(rates => rates.NotShown)]);
        string next = $"Next: to see who is treated worse and by how much, name the good value of {outcome} " +
            "with --favorable. The measures weigh groups by size, so they can miss a small group.";
        return Finding.From(headline, [.. Size(audit, rows), chance], unseen, [next]);
    }

    private static string Where(Audit audit, MeasureResult[] rows, MeasureResult[] tested)
    {
        int shown = tested.DistinctBy(row => row.Segment).Count();
        int uneven = rows.DistinctBy(row => row.Segment).Count();
        return audit.HasSegments ? $", in {uneven:N0} of {shown:N0} segments judged" : "";
    }

    private static IEnumerable<string> Size(Audit audit, MeasureResult[] rows)
    {
        if (rows.Where(row => row.Measure == "repair").MaxBy(row => row.Value) is MeasureResult repair)
        {
            string where = audit.HasSegments
                ? $" in {Labels.Named(audit.SegmentColumns, repair.SegmentLabel.Value!)}"
                : "";
            string interval = $" ({Explanations.Interval(audit)}: {repair.CiLow:N0} to {repair.CiHigh:N0})";
            yield return $"Evening it out{where} would take adding or removing about {repair.Value:N0} " +
                $"{Population.Unit(audit)}{(audit.IsPrivate ? interval : "")}.";
        }
    }
}
