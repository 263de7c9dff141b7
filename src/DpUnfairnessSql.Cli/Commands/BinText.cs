using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>
/// Reads --bin: <c>age=10</c> is a width, <c>x=3,7</c> and <c>x=5,</c> are edges, and <c>day=month</c> is a period.
/// </summary>
internal static class BinText
{
    public static IReadOnlyDictionary<string, Bins> ParseAll(IEnumerable<string> texts) =>
        OptionText.ByColumn(texts.Select(Parse), "--bin");

    /// <summary>The columns whose bins are like <c>share=20%</c>.</summary>
    public static string[] ColumnsInPercent(IEnumerable<string> texts)
    {
        static bool IsInPercent(string text) => text.LastIndexOf('%') > text.LastIndexOf('=');

        return [.. texts.Where(IsInPercent).Select(text => Parse(text).Column)];
    }

    public static (string Column, Bins Bins) Parse(string text)
    {
        // The last sign, because a column may be called income>=50K.
        int sign = text.LastIndexOf('=');
        string column = sign < 0 ? "" : text[..sign].Trim();
        if (column.Length == 0)
        {
            throw Unreadable(text);
        }

        if (SettingValues.PeriodOf(text[(sign + 1)..]) is DatePeriod period)
        {
            return (column, Bins.OfPeriod(period));
        }

        double NumberOf(string part) =>
            SqlText.ParseNumber(part.TrimEnd('%')) ?? throw Unreadable(text);

        string[] parts = text[(sign + 1)..].Split(',');
        if (parts.Length == 1)
        {
            double width = NumberOf(parts[0]);
            return (column, Bins.OfWidth(width));
        }

        bool isSingleEdge = parts.Length == 2 && parts[1].Length == 0;
        double[] edges = isSingleEdge ? [NumberOf(parts[0])] : [.. parts.Select(NumberOf)];
        return (column, Bins.AtEdges(edges));
    }

    private static CommandException Unreadable(string text) => CommandException.InArgument(
        "--bin",
        $"cannot read '{text}'. Write a width, like age=10, edges, like score=3,7, " +
        "or for dates one of year, quarter, month, week and day, like applied=month");
}
