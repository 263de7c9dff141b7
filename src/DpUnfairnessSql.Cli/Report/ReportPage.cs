using System.Net;
using System.Text;
using DpUnfairnessSql.Cli.Output;
using static DpUnfairnessSql.Cli.Report.Explanations;

namespace DpUnfairnessSql.Cli.Report;

/// <summary>An audit as one HTML page, with no script and nothing to fetch. Every text passes through <see cref="Tag"/> or <see cref="Chart"/>.</summary>
internal static class ReportPage
{
    private const int CellsShown = 10;

    public static string Html(Audit audit) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
        {Tag("title", $"Unfairness audit: {audit.Title}")}
        <style>
        {Dpfair.Resource("report.css")}</style>
        </head>
        <body>
        {Tag("h1", $"Unfairness audit: {audit.Title}")}
        {Tag("p", $"{audit.RowCount:N0} rows. {Spending(audit)}", audit.IsPrivate ? "privacy" : "privacy danger")}
        {Tag("p", "A criterion such as “sex ~ income | hours” claims that income is independent of sex among people with the same hours.", "note")}
        <h2>Measures</h2>
        {Measures(audit)}
        {string.Concat(audit.Cells.Select(Cells))}
        {Tag("footer", "Made with DpUnfairnessSql. The measures follow Vologdin, Tao and Gilad, PVLDB 19(9), 2026. They show association, not its cause.")}
        </body>
        </html>

        """;

    private static string Measures(Audit audit) =>
        Table(
            ["criterion", "measure", "value", IntervalHeading(audit), "epsilon"],
            2,
            audit.Measures.Select(row => new[] { row.Criterion, $"{row.Measure} ({row.Method})", Figure(row.Value), Interval(row), Figure(row.Epsilon) })) +
        string.Concat(Explanations.Of(audit).Select(explained => Section(
            explained.Measure,
            explained.HowToRead,
            Chart(Charts.Intervals([.. audit.Measures.Where(row => row.Measure == explained.Measure)]), $"{explained.Measure} by criterion, with intervals"))));

    private static string Cells(CriterionCells released)
    {
        string heading = Tag("h2", released.Criterion.ToString());
        string hidden = $"A group's outcome is shown only if its noisy count reaches {released.Threshold:N0}.";
        if (released.Cells.Count == 0)
        {
            return heading + Tag("p", $"{hidden} None did. Use fewer columns, wider bins or a larger epsilon.", "note");
        }

        var rates = new OutcomeRates(released);
        CellResult[] top = [.. released.Cells.Take(CellsShown)];
        string leftOut = rates.GroupsLeftOut > 0 ? $" The {rates.GroupsLeftOut:N0} smallest groups are left off." : "";
        string GroupOf(CellResult cell) => Labels.GroupOf(cell, released.Criterion) + (rates.HasHiddenOutcome(cell) ? " †" : "");
        return heading +
            Section(
                "Outcome rates by group",
                $"{hidden} Where one is hidden, the group's other rates are known only as a range.{leftOut}",
                Chart(Charts.Rates(rates), "Each group's share of each outcome")) +
            Table(
                ["group", "rows shown", .. rates.Outcomes],
                1,
                rates.Groups.Select(group => (string[])[group.Label, $"{group.Size:N0}", .. group.Counts.Select(group.RateText)])) +
            Section(
                "What drives the unfairness",
                "The cells furthest from the count that independence predicts." +
                    (top.Any(rates.HasHiddenOutcome) ? " † This group has a hidden outcome, taken here as zero, so its deviation may be overstated." : ""),
                Chart(Charts.Deviations(top, GroupOf), "Observed minus expected rows, for the cells that deviate most")) +
            Table(
                ["group", "outcome", "observed", "expected", "share of all rows"],
                2,
                top.Select(cell => new[]
                {
                    GroupOf(cell), Labels.Show(cell.Outcome), $"{cell.Observed:N0}", $"{cell.Expected:N0}", $"{cell.Contribution * 100:+0.00;-0.00;0.00}%",
                }));
    }

    private static string Section(string heading, string note, string chart) => $"<section>{Tag("h3", heading)}{Tag("p", note, "note")}{chart}</section>\n";

    private static string Table(string[] headings, int textColumns, IEnumerable<string[]> rows)
    {
        string Row(string tag, string[] cells) => $"<tr>{string.Concat(cells.Select((text, column) => Tag(tag, text, column < textColumns ? null : "number")))}</tr>\n";
        return $"<table>\n<thead>{Row("th", headings)}</thead>\n<tbody>{string.Concat(rows.Select(row => Row("td", row)))}</tbody>\n</table>\n";
    }

    // As an image, each chart keeps its own SVG ids, and can run nothing.
    private static string Chart(string svg, string description) =>
        $"<img alt=\"{WebUtility.HtmlEncode(description)}\" src=\"data:image/svg+xml;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(svg))}\">";

    private static string Tag(string name, string text, string? style = null) =>
        $"<{name}{(style is null ? "" : $" class=\"{style}\"")}>{WebUtility.HtmlEncode(Printable.Text(text))}</{name}>";
}
