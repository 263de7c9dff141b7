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

        // One measure decides, since each further one would add its own chance of a false alarm.
        string? judge = (Array.Find(rows, row => row.Measure == "repair") ?? rows.FirstOrDefault())?.Measure;
        MeasureResult[] aboveZero = [.. rows.Where(row => row.Measure == judge && row.CiLow > 0)];
        string headline = aboveZero.Length > 0
            ? $"In this table, {outcome} {differs}{Where(audit, aboveZero)}."
            : $"This audit does not settle whether {outcome} {differs}.";
        IEnumerable<string> unseen = audit.Cells is null
            ? []
            : Unseen.Sentences(audit, [.. OutcomeRates.OfSegments(audit, criterion).Select(rates => rates.NotShown)]);
        string next = $"Next: to see who is treated worse and by how much, name the good value of {outcome} " +
            "with --favorable. The measures weigh groups by size, so they can miss a small group.";
        return Finding.From(headline, Size(audit, rows, aboveZero.Length > 0), unseen, [next]);
    }

    private static string Where(Audit audit, MeasureResult[] rows)
    {
        int shown = audit.Measures.DistinctBy(row => row.Segment).Count();
        int uneven = rows.DistinctBy(row => row.Segment).Count();
        return audit.HasSegments ? $", in {uneven:N0} of {shown:N0} segments shown" : "";
    }

    private static IEnumerable<string> Size(Audit audit, MeasureResult[] rows, bool differs)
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

        if (differs && !audit.CoversSampling)
        {
            yield return "Luck alone leaves small differences; --sampling allows for that.";
        }
    }
}
