using DpUnfairnessSql.Policies.Report.Charts;
using DpUnfairnessSql.Policies.Report.Findings;
using static DpUnfairnessSql.Policies.Report.Markup;

namespace DpUnfairnessSql.Policies.Report.Sections;

/// <summary>A comparison's charts and tables.</summary>
internal sealed class RateSection(Comparison comparison)
{
    private const int MostListed = 500;
    private const string NameWithheld = $"{Label.Unnamed} is a group whose name is withheld, for privacy.";

    private readonly RateWords _words = comparison.Words;

    private readonly HashSet<string?> _failing =
        [.. comparison.Groups.Where(group => group.Verdict == Verdict.Fail).Select(group => group.Gate.Segment)];

    public string Html()
    {
        if (comparison.Groups.Count == 0)
        {
            return "";
        }

        string whole = TableOf(comparison.Groups, comparison.Gates);
        if (!comparison.HasSegments)
        {
            return new GroupCharts(comparison).Html() + whole;
        }

        // The line stands for the periods' tables, so only the one that the finding speaks of is laid open.
        GateResult worst = (comparison.Worst ?? comparison.Groups[0]).Gate;
        GroupReading[] ofWorst = [.. comparison.Groups.Where(group => group.Gate.Segment == worst.Segment)];
        string tables = SegmentChart.IsOverTime(_words.Prose)
            ? Tag("h3", $"At worst: {_words.Prose.SegmentOf(worst)}")
                + TableOf(ofWorst, [worst])
                + Folded("The figures for every period", whole)
            : whole;
        return Segments() + tables;
    }

    private string Segments()
    {
        // A gap's figure is drawn in the points that its limit is written in.
        double scale = _words.IsInPoints ? 100 : 1;
        Entry Written(Interval figure) => _words.ScoreOf(figure.Times(1 / scale));

        var chart = new SegmentChart(_words.Prose, _words.ScoreWithUnit, Written)
        {
            Line = _words.Line * scale,
            Legend = verdict => verdict switch
            {
                Verdict.Fail => _words.Beyond,
                Verdict.Pass => _words.Within,
                _ => "unclear",
            },
        };
        string extreme = _words.IsRatio ? "Lowest" : "Widest";
        string heading = $"{extreme} {_words.Score} by {Prose.Columns(_words.Criterion.Protected)}, " +
            $"per {_words.Prose.Segment}";
        string whiskers = GroupCharts.Whiskers(_words.Call.Options, comparison.IsExact);
        SegmentFigure FigureOf(GateResult gate) => new(gate, Interval.Of(gate).Times(scale), VerdictOn(gate));

        string drawing = chart.Html(comparison.Gates.Select(FigureOf));
        return Figure(heading, $"The dashed line is the limit, {_words.Limit}.{whiskers}", drawing);
    }

    // A failure that chance could explain is not drawn as one.
    private Verdict VerdictOn(GateResult gate) =>
        gate.Verdict == Verdict.Fail && !_failing.Contains(gate.Segment) ? Verdict.Inconclusive : gate.Verdict;

    private string TableOf(IReadOnlyList<GroupReading> worstFirst, IEnumerable<GateResult> segments)
    {
        string table = Table(GroupTable.Of(_words, GroupTable.ByPlace(worstFirst.Take(MostListed))));
        string[] notes =
        [
            new Unknowns(comparison, segments).Sentence,
            _words.Definition,
            worstFirst.Any(group => group.Name.Contains(Label.Unnamed)) ? NameWithheld : "",
            _words.IsAmount ? $"Amounts are capped at {_words.Call.Options.MaxValue:#,0.######}." : "",
            comparison.IsPrivate ? "Counts are approximate, for privacy." : "",
            comparison.IsExact ? "" : $"A range is a {Explanations.Interval(_words.Call.Options)}.",
            worstFirst.Count > MostListed ? $"Of {worstFirst.Count:N0} groups, these are the worst {MostListed}." : "",
        ];
        return table + Note(Finding.Paragraph(notes));
    }
}
