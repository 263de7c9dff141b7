using DpUnfairnessSql.Policies.Checking;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Report.Findings;
using static DpUnfairnessSql.Policies.Report.Markup;

namespace DpUnfairnessSql.Policies.Report.Audits;

/// <summary>A criterion's part of the page where groups are compared: rates or means, and impact ratios.</summary>
internal sealed class RateSection(Comparison comparison)
{
    private const int MostCharted = 40;
    private const int MostListed = 500;

    private readonly RateWords _words = comparison.Words;
    private readonly string _line = comparison.Line.ToText();
    private readonly string _groups = Labels.Columns(comparison.Criterion.Protected);

    private string Marks => $"Each line is a {Explanations.Interval(comparison.Audit)}. " +
        $"A diamond marks one that is wholly under {_line}.";

    public string Html()
    {
        string heading = Tag("h2", comparison.Criterion.ToString());
        if (comparison.Groups.Count == 0)
        {
            return heading + Note($"No group by {_groups} was large enough to show.");
        }

        return heading + (comparison.Audit.HasSegments ? SegmentChart() : RatioChart() + RateChart()) + GroupTable();
    }

    private static string Cut(int most, int groups) =>
        groups > most ? $" Of {groups:N0} groups, these are the {most} that most need attention." : "";

    private ChartRow[] Rows(IEnumerable<GroupReading> groups, Func<GroupReading, Interval> figure) =>
    [
        .. groups.Take(MostCharted)
            .Select(group => new ChartRow(comparison.LabelOf(group), figure(group), group.Standing == Standing.Under)),
    ];

    private string RatioChart()
    {
        GroupReading[] groups = [.. comparison.Groups.Where(group => group.HasRatio)];
        if (groups.Length == 0)
        {
            return "";
        }

        string heading = $"Impact ratio by {_groups}";
        string note = $"For {_words.Outcome}, this is {_words.Ratio}" +
            $"{Explanations.AmongEquals(comparison.Criterion)}. {Marks}{Cut(MostCharted, groups.Length)}";
        string svg = Charts.Ratios(Rows(groups, group => group.Ratio), comparison.Line, overTime: false);
        return Section(heading, note, Chart(svg, heading));
    }

    private string RateChart()
    {
        string heading = $"{char.ToUpperInvariant(_words.Figure[0])}{_words.Figure[1..]} by {_groups}";
        string note = _words.FigureNote + Cut(MostCharted, comparison.Groups.Count);
        ChartRow[] rows = Rows(comparison.Groups, group => group.Rate);
        string svg = _words.IsAmount ? Charts.Values(rows, _words.Figure, overTime: false) : Charts.Rates(rows);
        return Section(heading, note, Chart(svg, heading));
    }

    private string SegmentChart()
    {
        string heading = $"Lowest impact ratio by {_groups}, per {Labels.Columns(comparison.Audit.SegmentColumns)}";
        string note = $"For {_words.Outcome}, this is {_words.Ratio}, among the groups compared. {Marks} " +
            "A segment with no mark has no groups to compare.";
        ChartRow[] rows = [.. comparison.Segments.Select(LowestIn)];
        string svg = Charts.Ratios(rows, comparison.Line, comparison.Audit.SegmentsArePeriods);
        return Section(heading, note, Chart(svg, heading));
    }

    private ChartRow LowestIn(string? segment)
    {
        GateResult gate = comparison.Gates[segment].Single();
        Interval? lowest = double.IsNaN(gate.Value) ? null : new(gate.Value, gate.CiLow, gate.CiHigh);
        return new(Labels.Show(segment), lowest, gate.Verdict == Verdict.Fail);
    }

    private string GroupTable()
    {
        IEnumerable<GroupReading> listed = comparison.Groups.Take(MostListed);
        if (comparison.Audit.HasSegments)
        {
            listed = listed.OrderBy(group => group.Row.Segment, Labels.Order).ThenBy(comparison.LabelOf, Labels.Order);
        }

        string note = $"Intervals are in brackets. “Unsure” could be on either side of {_line}. “Too small” has too " +
            $"few people to judge, and “alone” no group to compare with.{Cut(MostListed, comparison.Groups.Count)}";
        return Table(comparison.Headings, listed.Select(comparison.Cells), textColumns: 1) + Note(note);
    }
}
