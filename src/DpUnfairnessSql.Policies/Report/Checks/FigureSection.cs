using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Report.Charts;
using DpUnfairnessSql.Policies.Report.Findings;
using DpUnfairnessSql.Policies.Report.Sections;
using static DpUnfairnessSql.Policies.Report.Markup;

namespace DpUnfairnessSql.Policies.Report.Checks;

/// <summary>A check that names no group: one figure for each segment, or for a monitor only a verdict.</summary>
internal sealed class FigureSection(AskedCheck check)
{
    private const string OfMargin =
        "The margin is about how many people would have to change for the verdict to turn. It must be over 0.";

    private readonly Prose _prose = new(check.Call.Options);
    private readonly Criterion _criterion = check.Call.Criteria[0];
    private readonly (GateResult Result, ShownFigure Figure)[] _shown = ShownFigure.In(check.Result);

    private readonly GateResult? _worst =
        check.Result.Results.OrderBy(result => (Urgency.Of(result.Verdict), LeewayOf(result))).FirstOrDefault();

    private string Question => Prose.Question(_criterion) + _prose.Filter;

    private string Quantity => check.Result.IsByMargin ? "margin" : Explanations.NameOf(_worst!.Measure);

    public Finding Describe()
    {
        string title = Prose.Capital(Prose.Question(_criterion));
        if (_worst is null)
        {
            string headline = $"Inconclusive: no {_prose.Segment} had enough people to judge {Question}.";
            return new(title, Verdict.Inconclusive, headline);
        }

        string where = check.Result.HasSegments ? $" for {_prose.SegmentOf(_worst)}" : "";
        Entry? figure = ShownFigure.Of(_worst) is ShownFigure shown ? IntervalOf(shown).AsNumber(shown.Line) : null;
        string limit = $"The {Explanations.NameOf(_worst.Measure)} must be {VerdictWords.Requirement(_worst)}.";
        string measured = _worst.IsByMargin ? "The margin" : "It";
        return new(title, check.Result.Verdict, Headline())
        {
            Size = figure is null ? limit : $"{limit} {measured} is {figure}{where}.",
            Caveats = Finding.Paragraphs(Meaning(_worst), NotSeen()),
            KeyFigure = figure is null ? "" : $"{Quantity} {figure.Text}{where}",
            Leeway = LeewayOf(_worst),
        };
    }

    public string Html()
    {
        if (_shown is not [(_, ShownFigure first), ..])
        {
            return "";
        }

        // A margin judges all segments in one row.
        Prose prose = check.Result.HasSegments ? _prose : new(new());
        var chart = new SegmentChart(prose, Quantity, figure => figure.AsNumber(first.Line))
        {
            Line = first.Line,
            Legend = VerdictWords.Of,
        };
        IEnumerable<SegmentFigure> figures =
            _shown.Select(row => new SegmentFigure(row.Result, IntervalOf(row.Figure), row.Result.Verdict));
        bool isExact = _shown.All(row => row.Figure.Low == row.Figure.High);
        string whiskers = GroupCharts.Whiskers(check.Call.Options, isExact);
        string note = $"The dashed line is the limit, {first.Line.ToText()}.{whiskers}";
        string table = check.Result.HasSegments ? Folded("All the figures", Table(SegmentTable())) : "";
        return Figure(Prose.Capital(Quantity), note, chart.Html(figures)) + table;
    }

    private static Interval IntervalOf(ShownFigure figure) => new(figure.Value, figure.Low, figure.High);

    private static double LeewayOf(GateResult result) => result.IsByMargin ? 1 : Finding.LeewayOf(result);

    private TextTable SegmentTable()
    {
        Entry[] Row(GateResult result, ShownFigure figure) =>
            [_prose.SegmentOf(result), VerdictWords.Of(result.Verdict), IntervalOf(figure).AsNumber(figure.Line)];

        string[] headings = [_prose.Segment, "result", Quantity];
        return new(headings, [.. _shown.Select(row => Row(row.Result, row.Figure))], [0, 1]);
    }

    private string Headline() => check.Result.Verdict switch
    {
        Verdict.Fail => $"The difference in {Question} is beyond the limit.",
        Verdict.Pass => $"The difference in {Question} is within the limit.",
        Verdict.Quiet => $"No clear unfairness was found in {Question}. That is not a pass.",
        _ => $"Inconclusive: it is unclear whether the difference in {Question} is within the limit.",
    };

    private IEnumerable<string> Meaning(GateResult result)
    {
        if (RateMeasure.Find(result.Measure) is RateMeasure measure)
        {
            var words = new RateWords(check.Call, _criterion, measure, result.Threshold);
            long? least = check.Result.Results.Max(each => each.MinPeople);
            yield return $"{words.Definition} It says nothing of any group of under {least:N0} {words.Unit}.";
        }
        else
        {
            string reading = Explanations.HowToRead(result, [_criterion], check.Call.Options);
            yield return $"{Prose.Capital(Explanations.NameOf(result.Measure))}. {reading} {Explanations.WeighsBySize}";
            yield return _criterion.IsConditional ? "A group that has no other beside it counts as even." : "";
        }

        yield return result.Margin is null ? "" : OfMargin;
        yield return result.Verdict == Verdict.Quiet ? "A harm to a few people can go without an alarm." : "";
    }

    private IEnumerable<string> NotSeen() =>
        Unseen.Obstacles(check.Result.Results).Concat(Unseen.Segments(_prose, !check.Result.IsExact));
}
