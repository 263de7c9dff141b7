using System.Net;
using System.Text;
using DpUnfairnessSql.Policies.Checking;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Policies.Report;

/// <summary>The pieces of an HTML page. Every text is escaped here, and nothing is fetched or run.</summary>
internal static class Markup
{
    private const string Policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

    /// <summary>A whole page around <paramref name="body"/>, which is already HTML.</summary>
    public static string Page(string title, string body) => $"""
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
        {body}
        </body>
        </html>

        """;

    public static string Tag(string name, string text, string? style = null)
    {
        string attributes = style is null ? "" : $" class=\"{style}\"";
        string content = WebUtility.HtmlEncode(Printable.Text(text));
        return $"<{name}{attributes}>{content}</{name}>";
    }

    public static string Note(string text) => Tag("p", text, "note");

    public static string LedgerWarning(bool isNew) =>
        isNew ? Tag("p", LedgerCaps.NewLedgerWarning, "privacy danger") : "";

    /// <summary>A heading and a note above what <see cref="Chart"/> gave.</summary>
    public static string Section(string heading, string note, string chart) =>
        $"<section>{Tag("h3", heading)}{Note(note)}{chart}</section>\n";

    /// <summary>As an image, each chart keeps its own SVG ids, and can run nothing.</summary>
    public static string Chart(string svg, string description)
    {
        string alt = WebUtility.HtmlEncode(Printable.Text(description));
        string data = Convert.ToBase64String(Encoding.UTF8.GetBytes(svg));
        return $"<img alt=\"{alt}\" src=\"data:image/svg+xml;base64,{data}\">";
    }

    /// <summary>The columns after the first <paramref name="textColumns"/> hold numbers.</summary>
    public static string Table(string[] headings, IEnumerable<string[]> rows, int textColumns)
    {
        string head = Row("th", headings, textColumns);
        IEnumerable<string> body = rows.Select(cells => Row("td", cells, textColumns));
        return $"<table>\n<thead>{head}</thead>\n<tbody>{string.Concat(body)}</tbody>\n</table>\n";
    }

    private static string Row(string tag, string[] cells, int textColumns)
    {
        string Cell(string text, int column) => Tag(tag, text, column < textColumns ? null : "number");

        return $"<tr>{string.Concat(cells.Select(Cell))}</tr>\n";
    }
}
