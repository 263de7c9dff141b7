using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Checking;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Report.Findings;
using static DpUnfairnessSql.Policies.Report.Markup;

namespace DpUnfairnessSql.Policies.Report.Audits;

/// <summary>A criterion's part of the page where no outcome is favorable, so that nothing is good or bad.</summary>
internal sealed class OutcomeSection(Audit audit, Criterion criterion)
{
    private const int MostGroups = 40;
    private const int MostOutcomes = 6;
    private const int MostDeviations = 10;

    private readonly string _outcome = Labels.Columns(criterion.Outcome);
    private readonly string _groups = Labels.Columns(criterion.Protected);

    public string Html() => SegmentChart() + string.Concat(OutcomeRates.OfSegments(audit, criterion).Select(Part));

    private string SegmentChart()
    {
        MeasureResult[] own = [.. audit.Measures.Where(row => row.Criterion == criterion.ToString())];
        if (!audit.HasSegments || own.Length == 0)
        {
            return "";
        }

        string measure = own[0].Measure;
        ChartRow[] rows =
        [
            .. own.Where(row => row.Measure == measure)
                .OrderBy(row => row.Segment, Labels.Order)
                .Select(row => new ChartRow(Labels.Show(row.Segment), new(row.Value, row.CiLow, row.CiHigh))),
        ];
        string heading = $"How much {_outcome} differs by {_groups}, per {Labels.Columns(audit.SegmentColumns)}";
        string svg = Charts.Values(rows, measure, audit.SegmentsArePeriods);
        return Section(heading, $"Each line is a {Explanations.Interval(audit)}.", Chart(svg, heading));
    }

    private string Part(OutcomeRates rates)
    {
        string heading = Tag("h2", audit.HasSegments ? $"{Labels.Show(rates.Segment)}: {criterion}" : $"{criterion}");
        return heading + (rates.Cells.Count == 0
            ? Note($"No count of {_outcome} by {_groups} was large enough to show. Try --favorable or --labels.")
            : Shares(rates) + Deviations(rates));
    }

    private string LabelOf(CellResult cell) => Labels.Group(criterion, cell.Protected, cell.Admissible);

    private string Shares(OutcomeRates rates)
    {
        string?[] outcomes = [.. rates.Outcomes.Take(MostOutcomes)];
        CellResult[][] groups =
        [
            .. rates.Groups.Take(MostGroups)
                .OrderBy(group => group[0].Admissible, Labels.Order)
                .ThenBy(group => group[0].Protected, Labels.Order),
        ];
        string[] Cells(CellResult[] group) =>
        [
            LabelOf(group[0]),
            $"{OutcomeRates.Size(group):N0}",
            .. outcomes.Select(outcome => rates.Share(group, outcome).AsPercent()),
        ];

        string note = audit.IsPrivate
            ? "Each share is a range, which allows for noise and for the people not shown. --favorable narrows it."
            : "These shares are exact.";
        if (groups.Length < rates.Groups.Count || outcomes.Length < rates.Outcomes.Count)
        {
            note += $" Listed are the largest {groups.Length} of {rates.Groups.Count:N0} groups, " +
                $"and the commonest {outcomes.Length} of {rates.Outcomes.Count:N0} values of {_outcome}.";
        }

        Label commonest = rates.Cells.First(cell => cell.Outcome == outcomes[0]).OutcomeLabel.Value!;
        string heading = $"Share with {Labels.Named(criterion.Outcome, commonest)}, by {_groups}";
        ChartRow[] rows = [.. groups.Select(group => new ChartRow(LabelOf(group[0]), rates.Share(group, outcomes[0])))];
        string[] headings =
            [Labels.GroupHeading(criterion), $"{Population.Unit(audit)} shown", .. outcomes.Select(Labels.Show)];
        return Section(heading, note, Chart(Charts.Rates(rows), heading))
            + Table(headings, groups.Select(Cells), textColumns: 1);
    }

    private string Deviations(OutcomeRates rates)
    {
        if (!rates.LooksComplete)
        {
            return Note("Deviations from even counts are left out, since counts that are not shown could change them.");
        }

        string[] Cells(CellResult cell) =>
            [LabelOf(cell), Labels.Show(cell.Outcome), $"{cell.Observed:N0}", $"{cell.Expected:N0}"];

        string note = $"Expected is the count if {_outcome} did not differ by {_groups}.";
        string[] headings = [Labels.GroupHeading(criterion), _outcome, "observed", "expected"];
        string table = Table(headings, rates.Cells.Take(MostDeviations).Select(Cells), textColumns: 2);
        return Section("The largest deviations", note, table);
    }
}
