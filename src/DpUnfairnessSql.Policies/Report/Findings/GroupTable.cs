using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Output;
using static DpUnfairnessSql.Results.ResultColumn;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>The table that published audits give: each group's people, number selected, rate and ratio.</summary>
internal static class GroupTable
{
    private const string NoFigure = "–";

    private static readonly string[] Columns =
    [
        "criterion", "segment", "protected", "admissible", "people", "selected", "rate", "ratio", "gap", "reading",
        "unknown_people",
    ];

    private static readonly string[] IntervalColumns =
        ["rate_low", "rate_high", "ratio_low", "ratio_high", "gap_low", "gap_high"];

    /// <summary>For a reader. A mean has no number selected.</summary>
    public static TextTable Of(RateWords words, IEnumerable<GroupReading> groups)
    {
        T[] Fitting<T>(T[] row) => words.IsAmount ? [.. row[..2], .. row[3..]] : row;
        Entry[] Row(GroupReading group) =>
        [
            LabelOf(group),
            $"{group.Row.People:N0}",
            $"{group.Row.Favored:N0}",
            group.Row.People == 0 ? NoFigure : words.FigureOf(group.Rate),
            group.Score is null ? NoFigure : words.ScoreOf(group.Score),
            group.Reading,
        ];

        string places = string.Join(", ", words.Prose.SegmentColumns.Concat(words.Criterion.Admissible));
        string label = (places == "" ? "" : $"{places}: ") + Prose.Columns(words.Criterion.Protected);
        string[] headings = Fitting([label, .. CountHeadings(words), words.Figure, words.ScoreWithUnit, "reading"]);
        return new(headings, [.. groups.Select(Row).Select(Fitting)], [0, headings.Length - 1]);
    }

    /// <summary>The same within a terminal's width: its headings are short, and a rate has no interval.</summary>
    public static TextTable Narrow(RateWords words, IEnumerable<GroupReading> groups)
    {
        TextTable table = Of(words, groups);
        int rate = table.Headings.Length - 3;
        table.Headings[1] = words.Unit;
        table.Headings[rate] = words.IsAmount ? words.Figure : "rate";
        foreach (Entry[] row in table.Rows)
        {
            row[rate] = row[rate].Text;
        }

        return table;
    }

    public static string[] CountHeadings(RateWords words)
    {
        string people = words.Unit == "people" ? "people" : $"people ({words.Unit})";
        string selected = words.IsAdverse ? "affected" : "selected";
        return [people, words.IsOfPrecision ? "proved right" : selected];
    }

    /// <summary>Those that are compared with each other stand together, the worst treated first.</summary>
    public static IEnumerable<GroupReading> ByPlace(IEnumerable<GroupReading> groups) => groups
        .OrderBy(group => group.Gate.Segment, Labels.Order)
        .ThenBy(group => group.Row.Admissible, Labels.Order)
        .ThenBy(group => !group.Rated.IsJudged);

    /// <summary>For a program: every group, with its labels as they were released and its figures unrounded.</summary>
    public static ResultTable Export(IEnumerable<Comparison> comparisons, bool isExact)
    {
        string[] columns = isExact ? Columns : [.. Columns, .. IntervalColumns];
        IEnumerable<object?[]> rows =
            from comparison in comparisons
            from segment in ByPlace(comparison.Groups).GroupBy(reading => reading.Gate.Segment)
            let unknowns = new Unknowns(comparison, [segment.First().Gate]).People
            from reading in segment
            select Exported(reading, unknowns)[..columns.Length];
        return new(columns, [.. rows]);
    }

    // A group is compared within its segment and stratum, so they come first.
    private static string LabelOf(GroupReading group)
    {
        RateWords words = group.Words;
        string place = words.Prose.Show(
            [.. words.Prose.SegmentColumns, .. words.Criterion.Admissible],
            [.. group.Gate.SegmentLabel.Value?.Parts ?? [], .. group.Rated.Group.AdmissibleLabel.Parts]);
        return place == "" ? group.Name : $"{place}: {group.Name}";
    }

    private static object?[] Exported(GroupReading group, double? unknowns)
    {
        object? Scored(Fraction figure) => group.Score is null ? null : NullIfUnknown(figure.ToDouble());

        (GroupRateResult row, RateWords words) = (group.Row, group.Words);
        return
        [
            $"{words.Criterion}", group.Gate.Segment, row.Protected, row.Admissible,
            row.People, words.IsAmount ? null : row.Favored, NullIfUnknown(group.Rate.Value),
            Scored(group.Rated.Ratio.Value), Scored(group.Rated.Gap.Value), group.Reading, unknowns,
            NullIfUnknown(row.RateLow), NullIfUnknown(row.RateHigh),
            Scored(group.Rated.Ratio.Low), Scored(group.Rated.Ratio.High),
            Scored(group.Rated.Gap.Low), Scored(group.Rated.Gap.High),
        ];
    }
}
