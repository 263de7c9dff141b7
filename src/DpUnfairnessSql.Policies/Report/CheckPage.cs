using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Policies.Output;
using static DpUnfairnessSql.Policies.Report.Markup;

namespace DpUnfairnessSql.Policies.Report;

/// <summary>Checks as one page. Words and shapes carry each verdict, so it needs no colour.</summary>
internal static class CheckPage
{
    private const string HowToRead =
        "The dot is the released value, the bar is its interval, and the dashed line is the threshold. " +
        "The hatched side is unfair. A check passes only if its whole interval is on the clear side, and fails " +
        "only if all of it is on the hatched side. Inconclusive is not a pass: the data could not tell.";

    private const string HowToReadMargin =
        "Its margin is drawn: about how many people would have to change for the verdict to turn. It must be over 0.";

    public static string Html(string title, IReadOnlyList<CheckResult> checks)
    {
        string[] body =
        [
            Note($"Checked on {DateTime.UtcNow:yyyy-MM-dd HH:mm} UTC."),
            .. CheckWords.PrivacyWarnings(checks).Select(warning => Tag("p", warning, "privacy danger")),
            Tag("p", CheckWords.Summary(checks), "privacy"),
            Note($"{CheckWords.Spending(checks)} {PrivacyTerms.For(checks.All(check => check.HasPerson))}"),
            checks.Any(check => ShownFigure.In(check).Length > 0) ? Note(HowToRead) : "",
            .. checks.Select(SectionOf),
        ];
        return Page(title, string.Join('\n', body));
    }

    private static string SectionOf(CheckResult check)
    {
        string heading = Tag("h2", CheckWords.Heading(check));
        string figures = check.Results.Count > 0 ? Figures(check) : "";
        return $"<section>{heading}{Tag("p", check.Reason)}{figures}</section>";
    }

    private static string Figures(CheckResult check)
    {
        GateResult first = check.Results[0];
        string terms = $"The {first.Measure} of {first.Criterion} must be {VerdictWords.Requirement(first)}.";
        (GateResult Result, ShownFigure Figure)[] shown = ShownFigure.In(check);
        if (shown is not [(_, ShownFigure scale), ..])
        {
            return Note(terms);
        }

        IntervalRow RowOf(GateResult result, ShownFigure figure) => new(
            check.HasSegments ? VerdictWords.Of(result.Segment) : "All counted",
            VerdictWords.Of(result.Verdict),
            figure.Value,
            figure.Low,
            figure.High);

        var plot = new IntervalPlot([.. shown.Select(row => RowOf(row.Result, row.Figure))], scale.Line)
        {
            HatchesBelow = scale.IsBetterWhenHigher,
        };
        string note = Note(check.IsByMargin ? $"{terms} {HowToReadMargin}" : terms);
        return note + plot.Html(check.HasSegments ? "Segment" : "Rows", "Verdict", scale.Name);
    }
}
