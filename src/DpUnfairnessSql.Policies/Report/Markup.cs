using System.Net;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Policies.Report;

/// <summary>The pieces of an HTML page. Every text is escaped here, and nothing is fetched or run.</summary>
internal static class Markup
{
    private const string Policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

    /// <summary>A whole page around <paramref name="body"/>, which is already HTML.</summary>
    public static string Page(string title, IEnumerable<string> body) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="{Policy}">
        {Tag("title", title)}
        <style>
        {Resources.Read("report.css")}</style>
        </head>
        <body>
        {Tag("h1", title)}
        {string.Join('\n', body)}
        </body>
        </html>

        """;

    public static string Escaped(string text) => WebUtility.HtmlEncode(Printable.Text(text));

    public static string Tag(string name, string text, string? style = null) => Wrap(name, Escaped(text), style);

    /// <summary>An element around what is already HTML.</summary>
    public static string Wrap(string name, string html, string? style = null)
    {
        string attributes = style is null ? "" : $" class=\"{style}\"";
        return $"<{name}{attributes}>{html}</{name}>";
    }

    public static string Note(string text) => Tag("p", text, "note");

    public static string Warning(string text) => Tag("p", text, "privacy danger");

    public static string LedgerWarning(bool isNew) => isNew ? Warning(LedgerCaps.NewLedgerWarning) : "";

    /// <summary>A heading and a note, kept on one printed page with a chart or a table.</summary>
    public static string Figure(string heading, string note, string html) =>
        Wrap("figure", Wrap("figcaption", Tag("h3", heading) + Note(note)) + html) + "\n";

    /// <summary>What a reader must click to see. It is left out of print.</summary>
    public static string Folded(string summary, string html) => Wrap("details", Tag("summary", summary) + html);

    /// <summary>The class that colours a verdict. Words and shapes always carry it too.</summary>
    public static string StyleOf(Verdict verdict) => verdict switch
    {
        Verdict.Fail => "fail",
        Verdict.Pass => "pass",
        _ => "unsure",
    };

    public static string Table(TextTable table)
    {
        string Cell(string tag, Entry entry, int column)
        {
            string range = entry.Range is null ? "" : $" {Tag("small", entry.Range)}";
            return Wrap(tag, Escaped(entry.Text) + range, table.IsNumeric(column) ? "number" : null);
        }

        IEnumerable<string> headings = table.Headings.Select((heading, column) => Cell("th", heading, column));
        return Table(headings, table.Rows.Select(row => row.Select((entry, column) => Cell("td", entry, column))));
    }

    /// <summary>A table of cells that are already HTML.</summary>
    public static string Table(IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows)
    {
        static string Row(IEnumerable<string> cells) => Wrap("tr", string.Concat(cells)) + "\n";

        return Wrap("table", Wrap("thead", Row(headings)) + Wrap("tbody", string.Concat(rows.Select(Row)))) + "\n";
    }
}
