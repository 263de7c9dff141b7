using static DpUnfairnessSql.Policies.Report.Markup;

namespace DpUnfairnessSql.Policies.Report.Charts;

/// <summary>One labelled figure in a chart. With no value, only its interval is drawn.</summary>
internal sealed record Bar(string Label, Interval Figure, string Text, Verdict Verdict)
{
    /// <summary>The heading of the bars that it stands among.</summary>
    public string Panel { get; init; } = "";

    /// <summary>Another figure, drawn as a ring.</summary>
    public double? Beside { get; init; }
}

/// <summary>Bars on one scale, each with its interval.</summary>
/// <remarks>
/// Labels are the page's own text, and marks are placed in percent of the width. So the chart fits any screen
/// without shrinking its words, which an image of a fixed size cannot.
/// </remarks>
internal sealed class BarChart(IReadOnlyList<Bar> bars)
{
    private const int MostTicks = 5;

    private static readonly double[] RoundSteps = [1, 2, 2.5, 5, 10];

    public static Func<double, string> InPercent { get; } = share => $"{share * 100:0.##}%";

    /// <summary>Where the dashed line stands.</summary>
    public double? Line { get; init; }

    /// <summary>The scale's furthest reach, for figures whose intervals can be endless.</summary>
    public double Most { get; init; } = double.PositiveInfinity;

    public Func<double, string> Tick { get; init; } = value => Interval.Exactly(value).AsNumber().Text;

    private double[] Ticks => field ??= RoundTicks();

    public string Html()
    {
        IEnumerable<string> panels = bars.GroupBy(bar => bar.Panel)
            .Select(panel => (panel.Key == "" ? "" : Tag("h4", panel.Key)) + string.Concat(panel.Select(Row)));
        string axis = Wrap("div", Tag("span", "") + Drawing(Ticks.Select(TickLabel)) + Tag("span", ""));
        return Wrap("div", string.Concat(panels) + axis, "bars");
    }

    private static string Drawing(IEnumerable<string> marks) =>
        $"""<svg aria-hidden="true">{string.Concat(marks)}</svg>""";

    private double[] RoundTicks()
    {
        IEnumerable<double> figures =
            bars.SelectMany(bar => new[] { bar.Figure.Value, bar.Figure.Low, bar.Figure.High, bar.Beside ?? 0 });
        IEnumerable<double> within = figures.Where(double.IsFinite).Select(each => Math.Clamp(each, -Most, Most));
        double[] drawn = [.. within, Line ?? 0, 0];
        double least = drawn.Min();
        double greatest = drawn.Max() > least ? drawn.Max() : 1;
        double leastStep = (greatest - least) / MostTicks;
        double magnitude = Math.Pow(10, Math.Floor(Math.Log10(leastStep)));
        double step = magnitude * RoundSteps.First(round => round * magnitude >= leastStep * 0.999);
        int first = (int)Math.Floor(Math.Round(least / step, 6));
        int last = (int)Math.Ceiling(Math.Round(greatest / step, 6));
        return [.. Enumerable.Range(first, last - first + 1).Select(steps => steps * step)];
    }

    private string Row(Bar bar)
    {
        string label = Tag("span", bar.Label);
        return Wrap("div", label + Drawing(Marks(bar)) + Tag("span", bar.Text, "value"), StyleOf(bar.Verdict)) + "\n";
    }

    private IEnumerable<string> Marks(Bar bar)
    {
        (double value, double low, double high) = bar.Figure;
        if (!double.IsNaN(value))
        {
            double width = Math.Abs(X(value) - X(0));
            yield return $"""<rect x="{X(Math.Min(0, value))}%" y="5" width="{width:0.##}%" height="16"/>""";
        }

        yield return Upright(0, "zero");
        if (low < high)
        {
            yield return $"""<line class="interval" x1="{X(low)}%" x2="{X(high)}%" y1="13" y2="13"/>""";
            yield return Upright(low, "end", reach: 4) + Upright(high, "end", reach: 4);
        }

        yield return Line is double line ? Upright(line, "limit") : "";
        yield return bar.Beside is double other ? $"""<circle cx="{X(other)}%" cy="13" r="5"/>""" : "";
    }

    private string Upright(double value, string style, int reach = 13) =>
        $"""<line class="{style}" x1="{X(value)}%" x2="{X(value)}%" y1="{13 - reach}" y2="{13 + reach}"/>""";

    private string TickLabel(double tick, int place)
    {
        string anchor = place == 0 ? "start" : "middle";
        anchor = place == Ticks.Length - 1 ? "end" : anchor;
        return $"""<text x="{X(tick)}%" y="15" text-anchor="{anchor}">{Escaped(Tick(tick))}</text>""";
    }

    // An end that is infinite runs to the edge.
    private double X(double value)
    {
        double share = (value - Ticks[0]) / (Ticks[^1] - Ticks[0]);
        return Math.Round(100 * Math.Clamp(share, 0, 1), 2);
    }
}
