using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>Reads --labels, as in <c>race=a,b</c>.</summary>
internal static class LabelsText
{
    private const string Option = "--labels";

    public static IReadOnlyDictionary<string, IReadOnlyList<string?>> ParseAll(IEnumerable<string> texts) =>
        OptionText.ByColumn(texts.Select(Parse), Option);

    private static (string Column, IReadOnlyList<string?> Labels) Parse(string text)
    {
        (string column, string labels) = OptionText.ColumnAndValues(text, Option, "COLUMN=LABEL,LABEL...");
        return (column, MatchText.List(Option, labels));
    }
}
