using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Report.Charts;
using DpUnfairnessSql.Policies.Report.Findings;
using DpUnfairnessSql.Policies.Report.Sections;
using static DpUnfairnessSql.Policies.Report.Markup;

namespace DpUnfairnessSql.Policies.Report.Audits;

/// <summary>A criterion's charts and tables where no outcome is favorable, so that nothing is good or bad.</summary>
internal sealed class OutcomeSection(Audit audit, Criterion criterion)
{
    private const int MostGroups = 40;
    private const int MostOutcomes = 6;
    private const int MostDeviations = 10;

    private readonly Prose _prose = new(audit.Call.Options);
    private readonly string _outcome = Prose.Columns(criterion.Outcome);
    private readonly string _groups = Prose.Columns(criterion.Protected);

    private string GroupHeading =>
        criterion.IsConditional ? $"{Prose.Columns(criterion.Admissible)}: {_groups}" : _groups;

    public string Html()
    {
        string parts = string.Concat(OutcomeRates.OfSegments(audit, criterion).Select(Part));
        return Segments() + (SegmentChart.IsOverTime(_prose) ? Folded("The figures for every period", parts) : parts);
    }

    private string Segments()
    {
        MeasureResult[] own = [.. audit.Measures.Where(row => row.Criterion == criterion.ToString())];
        if (!audit.HasSegments || own.Length == 0)
        {
            return "";
        }

        string name = Explanations.NameOf(own[0].Measure);
        IEnumerable<SegmentFigure> figures = own.Where(row => row.Measure == own[0].Measure)
            .OrderBy(row => row.Segment, Labels.Order)
            .Select(row => new SegmentFigure(row, Interval.Of(row), Verdict.Pass));
        string heading = $"How much {_outcome} differs by {_groups}, per {_prose.Segment}";
        string note = $"This is the {name}, where 0 is even.{GroupCharts.Whiskers(audit.Call.Options, audit.IsExact)}";
        return Figure(heading, note, new SegmentChart(_prose, name, figure => figure.AsNumber()).Html(figures));
    }

    private string Part(OutcomeRates rates)
    {
        string heading = audit.HasSegments ? Tag("h2", Show(_prose.SegmentColumns, rates.Segment)) : "";
        return heading + (rates.Cells.Count == 0
            ? Note($"No count of {_outcome} by {_groups} was large enough to report.")
            : Shares(rates) + Deviations(rates));
    }

    private string Show(IReadOnlyList<string> columns, string? label) =>
        columns.Count == 1 ? _prose.Show(columns, [label]) : Prose.WithoutBrackets(Labels.Show(label));

    private string LabelOf(CellResult cell)
    {
        string group = Show(criterion.Protected, cell.Protected);
        return criterion.IsConditional ? $"{Show(criterion.Admissible, cell.Admissible)}: {group}" : group;
    }

    private string Shares(OutcomeRates rates)
    {
        string?[] outcomes = [.. rates.Outcomes.Take(MostOutcomes)];
        CellResult[][] groups =
        [
            .. rates.Groups.Take(MostGroups)
                .OrderBy(group => group[0].Admissible, Labels.Order)
                .ThenBy(group => group[0].Protected, Labels.Order),
        ];
        Entry[] Row(CellResult[] group) =>
        [
            LabelOf(group[0]),
            $"{OutcomeRates.Size(group):N0}",
            .. outcomes.Select(outcome => rates.Share(group, outcome).AsPercent()),
        ];
        Bar BarOf(CellResult[] group)
        {
            Interval share = rates.Share(group, outcomes[0]);
            return new(LabelOf(group[0]), share, share.AsPercent().Text, Verdict.Pass);
        }

        string note = audit.IsPrivate
            ? "Each share is a range, which allows for noise and for the people left out."
            : "These shares are exact.";
        if (groups.Length < rates.Groups.Count || outcomes.Length < rates.Outcomes.Count)
        {
            note += $" Listed are the largest {groups.Length} of {rates.Groups.Count:N0} groups, " +
                $"and the commonest {outcomes.Length} of {rates.Outcomes.Count:N0} values of {_outcome}.";
        }

        Label commonest = rates.Cells.First(cell => cell.Outcome == outcomes[0]).OutcomeLabel.Value!;
        string heading = $"Share with {_prose.Named(criterion.Outcome, commonest)}, by {_groups}";
        var chart = new BarChart([.. groups.Select(BarOf)]) { Tick = BarChart.InPercent };
        string counted = $"{Population.Unit(audit.Call.Options)} counted";
        string[] headings = [GroupHeading, counted, .. outcomes.Select(outcome => Show(criterion.Outcome, outcome))];
        return Figure(heading, note, chart.Html()) + Table(new(headings, [.. groups.Select(Row)], [0]));
    }

    private string Deviations(OutcomeRates rates)
    {
        if (!rates.LooksComplete)
        {
            return Note("Deviations from even counts are not listed, since missing counts could change them.");
        }

        Entry[] Row(CellResult cell) =>
            [LabelOf(cell), Show(criterion.Outcome, cell.Outcome), $"{cell.Observed:N0}", $"{cell.Expected:N0}"];

        string note = $"Expected is the count if {_outcome} did not differ by {_groups}.";
        string[] headings = [GroupHeading, _outcome, "observed", "expected"];
        var table = new TextTable(headings, [.. rates.Cells.Take(MostDeviations).Select(Row)], [0, 1]);
        return Figure("The largest deviations", note, Table(table));
    }
}
