using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Report.Findings;
using static DpUnfairnessSql.Policies.Report.Markup;

namespace DpUnfairnessSql.Policies.Report;

/// <summary>A value with its interval, and what it comes to in a word or two.</summary>
internal sealed record IntervalRow(string Label, string Finding, double Value, double Low, double High);

/// <summary>A table that draws each row's interval against one line, on one scale and in black.</summary>
internal sealed class IntervalPlot(IReadOnlyList<IntervalRow> rows, double line)
{
    private const int Width = 260;
    private const int Height = 26;
    private const int Middle = Height / 2;
    private const int Margin = 14;
    private const int HatchStep = 7;

    private readonly double[] _scale =
        [.. rows.SelectMany(row => new[] { row.Value, row.Low, row.High }).Append(line).Append(0)
            .Where(double.IsFinite).Order()];

    public bool HasHatching { get; init; } = true;

    /// <summary>Whether the bad side of the line is the low one.</summary>
    public bool HatchesBelow { get; init; }

    public string Html(string labelHeading, string findingHeading, string valueHeading)
    {
        string head = Tag("th", labelHeading) + Tag("th", findingHeading) + Tag("th", valueHeading, "number") +
            Tag("th", "Interval", "number") + Tag("th", $"Against {line.ToText()}");
        return $"<table>\n<thead><tr>{head}</tr></thead>\n<tbody>{string.Concat(rows.Select(Row))}</tbody>\n</table>";
    }

    private string Short(double value) => double.IsNaN(value) ? "unknown" : value.Beside(line, digits: 4);

    private string Row(IntervalRow row)
    {
        string interval = $"{Short(row.Low)} to {Short(row.High)}";
        string drawing = Chart(Drawing(row), $"{interval}, against {line.ToText()}");
        string finding = $"""<td style="white-space: nowrap">{Tag("b", row.Finding)}</td>""";
        string figures = Tag("td", Short(row.Value), "number") + Tag("td", interval, "number");
        return $"""<tr>{Tag("td", row.Label)}{finding}{figures}<td width="{Width}">{drawing}</td></tr>""" + "\n";
    }

    private string Drawing(IntervalRow row)
    {
        int low = double.IsNaN(row.Low) ? 0 : X(row.Low);
        int high = double.IsNaN(row.High) ? Width : X(row.High);
        string fill = HasHatching ? "url(#hatch)" : "none";
        string dot = double.IsFinite(row.Value) ? $"""<circle cx="{X(row.Value)}" cy="{Middle}" r="4"/>""" : "";
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{Width}" height="{Height}">
            <pattern id="hatch" width="{HatchStep}" height="{HatchStep}" patternUnits="userSpaceOnUse"
              patternTransform="rotate(45)"><path d="M1 0V{HatchStep}" stroke="#bbb"/></pattern>
            <path d="M{X(line)} 0V{Height}H{(HatchesBelow ? 0 : Width)}V0Z" fill="{fill}"/>
            <path d="M{X(line)} 0V{Height}" stroke="#000" stroke-dasharray="4 2"/>
            <path d="M{low} {Middle}H{high}M{low} {Middle - 6}v12M{high} {Middle - 6}v12"
              stroke="#000" stroke-width="2"/>
            {dot}
            </svg>
            """;
    }

    // An infinite end runs off the drawing.
    private int X(double value)
    {
        double span = _scale[^1] > _scale[0] ? _scale[^1] - _scale[0] : 1;
        double position = Margin + ((value - _scale[0]) / span * (Width - (2 * Margin)));
        return (int)Math.Round(Math.Clamp(position, -Margin, Width + Margin));
    }
}
