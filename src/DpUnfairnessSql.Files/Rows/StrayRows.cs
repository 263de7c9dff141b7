using System.Buffers;
using System.Text.RegularExpressions;

namespace DpUnfairnessSql.Files.Rows;

/// <summary>Recognises rows that are not people, from a table's first rows.</summary>
internal sealed partial class StrayRows(InputFile file, Header header, Record[] first)
{
    // Fewer rows than this say too little about what a person's row looks like.
    private const int FewestRows = 5;

    private static readonly SearchValues<char> RuleMarks = SearchValues.Create("-=_+| ");

    /// <summary>What to call a row that is sure not to be a person, or null.</summary>
    public static string? KindOf(Record row, Header header) => row switch
    {
        { IsBlank: true } => "blank row(s)",
        _ when header.IsRepeatedBy(row) => "repeat(s) of the header",
        _ when IsRule(row) => "line(s) of dashes",
        _ when IsComment(row, header.Columns.Count) => "comment line(s)",
        _ => null,
    };

    public static bool IsRule(Record row) =>
        row.Fields.All(field => !field.AsSpan().ContainsAnyExcept(RuleMarks)) && row.Fields.Any(IsLongDash);

    /// <summary>A row of the table's own width is data, and so is one that starts with an id such as #7.</summary>
    public static bool IsComment(Record row, int width) =>
        row.Fields.Length != width && row.Fields.Length > 0 && CommentStart().IsMatch(row.Fields[0]);

    /// <summary>How many of the first rows are more headers. Refuses one that may be.</summary>
    public int CountExtraHeaders()
    {
        if (file.Settings.FirstLine is not null)
        {
            return 0;
        }

        int surveyHeaders = SurveyHeaders.Count(first);
        if (DoubtAboutFirstRow(surveyHeaders) is string doubt)
        {
            throw file.Fault(
                first[0].Line,
                doubt,
                $"Leave it out with {file.FirstLine(first[1].Line)}, or keep it with {file.FirstLine(first[0].Line)}");
        }

        return surveyHeaders;
    }

    /// <summary>Why a last row may be totals or a footnote, or null.</summary>
    public string? SignOfFooter(Record row)
    {
        string[] filled = [.. row.Fields.Where(Record.IsFilled)];
        if (filled.Length > 0 && TotalsLabel().IsMatch(filled[0]))
        {
            return $"starts with '{filled[0]}', so it may be totals";
        }

        // The cheap test comes first, since every row is asked.
        int width = header.Columns.Count;
        bool isNote = filled.Length == 1 && width > 2;
        bool isSum = filled.Length < width && filled.All(NumberFormat.LooksNumeric);
        if (!(isNote || isSum) || first.Length <= FewestRows)
        {
            return null;
        }

        int lacking = Enumerable.Range(0, width).Count(column => LacksWhatOthersHave(row, column));
        return lacking >= 2 ? "lacks what every other row has, so it may be totals or a footnote" : null;
    }

    private static bool IsLongDash(string field) => field.Contains("---") || field.Contains("===");

    private string? DoubtAboutFirstRow(int surveyHeaders)
    {
        static bool HasResponse(Record row) => row.Fields.Contains(SurveyHeaders.Response);

        return surveyHeaders switch
        {
            0 when first.Length > FewestRows && HasWordsAboveNumbers(first[0]) =>
                "this row has words where the others have numbers, so it may be units or a second header",
            1 when HasResponse(first[0]) && first.Skip(1).Any(HasResponse) =>
                $"this row looks like a survey's second header, but other rows hold '{SurveyHeaders.Response}' too",
            _ => null,
        };
    }

    private bool LacksWhatOthersHave(Record row, int column) =>
        string.IsNullOrEmpty(row.TrimmedAt(column))
        && first.Take(FewestRows).All(other => !string.IsNullOrEmpty(other.TrimmedAt(column)));

    private bool HasWordsAboveNumbers(Record row)
    {
        bool IsNumericBelow(int column)
        {
            string[] values = [.. first.Skip(1).Select(other => other.TrimmedAt(column) ?? "").Where(IsValue)];
            return values.Length >= FewestRows && values.All(NumberFormat.LooksNumeric);
        }

        IEnumerable<int> numeric = Enumerable.Range(0, header.Columns.Count).Where(IsNumericBelow);
        string[] above = [.. numeric.Select(column => row.TrimmedAt(column) ?? "").Where(IsValue)];
        return above.Length > 0 && !above.Any(NumberFormat.LooksNumeric);
    }

    private bool IsValue(string text) => !Record.MayMeanMissing(text) && !file.Settings.NullTexts.Contains(text);

    [GeneratedRegex(@"^\s*((grand )?totals?|sum)\s*:?\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex TotalsLabel();

    [GeneratedRegex(@"^(#(?!\w*\d)|% |//)")]
    private static partial Regex CommentStart();
}
