namespace DpUnfairnessSql.Files.Rows;

/// <summary>Recognises the rows that survey tools put under the header, each from its own fields.</summary>
internal static class SurveyHeaders
{
    /// <summary>What SurveyMonkey writes under a question with one answer.</summary>
    public const string Response = "Response";

    private const string OpenResponse = "Open-Ended Response";

    private static readonly string[] QualtricsTitles =
    [
        "Start Date", "End Date", "Response Type", "IP Address", "Duration (in seconds)", "Recorded Date",
        "Response ID", "ResponseID", "ResponseSet",
    ];

    public static bool IsSecondHeader(Record row) =>
        IsSurveyMonkeys(row) || row.Fields.Intersect(QualtricsTitles).Count() > 1;

    /// <summary>How many of the rows under a header are more headers. Qualtrics ends them with import ids.</summary>
    public static int Count(Record[] rows)
    {
        int upToImportIds = 1 + Array.FindIndex(rows, 0, Math.Min(3, rows.Length), HasImportIds);
        return upToImportIds == 0 && rows is [Record second, ..] && IsSecondHeader(second) ? 1 : upToImportIds;
    }

    /// <summary>SurveyMonkey names a question once, and its further choices only in the second row.</summary>
    public static IEnumerable<string> Names(Record header, Record? next)
    {
        Record? choices = next is not null && IsSurveyMonkeys(next) ? next : null;
        string question = "";
        foreach ((int position, string name) in header.Fields.Index())
        {
            question = Record.IsFilled(name) ? name : question;
            string choice = choices?.TrimmedAt(position) ?? "";
            bool isFurtherChoice = !Record.IsFilled(name) && question.Length > 0 && choice.Length > 0;
            yield return isFurtherChoice ? $"{question} - {choice}" : name;
        }
    }

    // "Response" is also an outcome in trials, so beside other words it needs the empty cell under the id.
    private static bool IsSurveyMonkeys(Record row) =>
        row.Fields.Contains(OpenResponse)
        || (row.Fields.Length > 1 && row.Fields.All(field => field == Response))
        || (row.Fields.Contains(Response) && !Record.IsFilled(row.Fields[0]));

    private static bool HasImportIds(Record row) =>
        row.Fields.Any(field => field.StartsWith("{\"ImportId\"", StringComparison.Ordinal));
}
