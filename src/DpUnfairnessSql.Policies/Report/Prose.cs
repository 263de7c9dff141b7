using System.Globalization;
using System.Text.RegularExpressions;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Policies.Report;

/// <summary>A call's criteria, labels and matches, for a reader who knows none of their notations.</summary>
internal sealed partial class Prose(MeasureOptions options)
{
    private static readonly string[] Affirmative = ["yes", "true"];

    public IReadOnlyList<string> SegmentColumns => options.Per ?? [];

    /// <summary>What one segment is, as in: region and month.</summary>
    public string Segment => Columns(SegmentColumns.Select(column => PeriodOf(column)?.Name() ?? column));

    /// <summary>Empty, or the filter as in: where year is “2025”.</summary>
    public string Filter => FilterWithout(column: null);

    public static string Columns(IEnumerable<string> columns) => columns.ToArray() is [_, _, _, ..] many
        ? $"{string.Join(", ", many[..^1])} and {many[^1]}"
        : string.Join(" and ", columns);

    public static string Capital(string text) => text.Length == 0 ? "" : $"{char.ToUpperInvariant(text[0])}{text[1..]}";

    public static string Count(int count, string thing) => count == 1 ? $"1 {thing}" : $"{count:N0} {thing}s";

    /// <summary>As in: hired by sex, for the same job.</summary>
    public static string Question(Criterion criterion)
    {
        string same = criterion.IsConditional ? $", for the same {Columns(criterion.Admissible)}" : "";
        return $"{Columns(criterion.Outcome)} by {Columns(criterion.Protected)}{same}";
    }

    public static string AmongEquals(Criterion criterion) =>
        criterion.IsConditional ? $" among people with the same {Columns(criterion.Admissible)}" : "";

    /// <summary>As in: income “high”, or score under 5. A column's yes is the column itself: “hired”.</summary>
    public static string Outcome(string column, ValueMatch match) =>
        match is { IsNegated: false, Values: [string only] } && Affirmative.Contains(only, Names.Comparer)
            ? $"“{column}”"
            : $"{column} {Values(match)}";

    /// <summary>Bins within a longer text, as in: 18 to under 25.</summary>
    public static string WithoutBrackets(string text) => HalfOpen().Replace(text, "$1 to under $2");

    public static DateTime? DayOf(string? label) =>
        DateTime.TryParseExact(label, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime day)
            ? day
            : null;

    public string FilterWithout(string? column)
    {
        IEnumerable<KeyValuePair<string, ValueMatch>> kept =
            options.Filter?.Where(term => !Names.Comparer.Equals(term.Key, column)) ?? [];
        string[] terms = [.. kept.Select(term => $"{term.Key} is {Values(term.Value)}")];
        return terms.Length == 0 ? "" : $" where {string.Join(" and ", terms)}";
    }

    public DatePeriod? PeriodOf(string column) => Names.EntryOf(options.Bins, column)?.Period;

    /// <summary>A label by itself, as in: Female, March 2025.</summary>
    public string Show(IEnumerable<string> columns, IEnumerable<string?> parts) =>
        Label.Join([.. columns.Zip(parts, Show)]) ?? "";

    /// <summary>Each column with its part of the label, as in: sex “F” and job “Sales”.</summary>
    public string Named(IEnumerable<string> columns, Label label) =>
        string.Join(" and ", columns.Zip(label.Parts, Named));

    public string SegmentOf(MeasureResult row) => Show(SegmentColumns, row.SegmentLabel.Value?.Parts ?? [row.Segment]);

    private static string Values(ValueMatch match)
    {
        string listed = string.Join(" or ", match.Values.Select(value => value is null ? "blank" : $"“{value}”"));
        string Below(string end) => match.IsRangeOfDates ? $"before {end}" : $"under {end}";
        string From(string end) => match.IsRangeOfDates ? $"{end} or later" : $"{end} or more";

        return (match.IsNegated, match.From, match.Below) switch
        {
            (false, null, null) => listed,
            (true, null, null) => match.Values is [null] ? "not blank" : $"other than {listed}",
            (false, null, string below) => Below(below),
            (false, string from, null) => From(from),
            (false, string from, string below) => $"from {from} to {Below(below)}",
            (true, null, string below) => $"{From(below)}, or blank",
            (true, string from, null) => $"{Below(from)}, or blank",
            (true, string from, string below) => $"{Below(from)}, {From(below)}, or blank",
        };
    }

    private static string Period(DateTime day, DatePeriod period) => period switch
    {
        DatePeriod.Year => $"{day:yyyy}",
        DatePeriod.Quarter => $"Q{(day.Month + 2) / 3} {day:yyyy}",
        DatePeriod.Month => $"{day:MMMM yyyy}",
        DatePeriod.Week => $"the week of {day:d MMMM yyyy}",
        _ => $"{day:d MMMM yyyy}",
    };

    [GeneratedRegex(@"\[([-+.\dE]+), ([-+.\dE]+)\)")]
    private static partial Regex HalfOpen();

    private string Named(string column, string? part) => (part, Names.EntryOf(options.Labels, column)) switch
    {
        (Label.Other, [var only]) => $"{column} other than “{Labels.Show(only)}”",
        (Label.Other, _) => $"any other {column}",
        (null, _) when !SegmentColumns.Contains(column) => $"no {column} recorded",
        (not null, _) when SegmentColumns.Contains(column) && PeriodOf(column) is not null => Show(column, part),
        _ => $"{column} “{Show(column, part)}”",
    };

    private string Show(string column, string? part) => (part, Names.EntryOf(options.Bins, column)) switch
    {
        (Label.Other, _) when Names.EntryOf(options.Labels, column) is [var only] => $"not {Labels.Show(only)}",
        (_, { Period: DatePeriod period }) when DayOf(part) is DateTime day => Period(day, period),
        (['<', ' ', .. string edge], not null) => $"under {edge}",
        (['>', '=', ' ', .. string edge], not null) => $"{edge} or more",
        (not null, not null) => WithoutBrackets(part),
        _ => Labels.Show(part),
    };
}
