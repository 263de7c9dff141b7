using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>The options that say how to read a file.</summary>
internal static class FileReadingOptions
{
    public static OptionTable<FileSettings> Create() => new()
    {
        {
            Declare.Option<string>("--delimiter", "CHAR",
                "Files: what separates the fields, or 'tab'."),
            (settings, text) => settings with { Delimiter = DelimiterOf(text) }
        },
        {
            Declare.Option<string>("--encoding", "NAME",
                "Files: the text encoding, such as utf-8 or windows-1250."),
            (settings, name) => settings with { Encoding = name }
        },
        {
            Declare.Option<string>("--decimal", "CHAR", "Files: the decimal mark, '.' or ','."),
            (settings, text) => settings with { DecimalMark = DecimalMarkOf(text) }
        },
        {
            Declare.Option<string>("--date-order", "dmy|mdy",
                "Files: whether 01/02/2024 has the day or the month first."),
            (settings, text) => settings with { DateOrder = DateOrderOf(text) }
        },
        {
            Declare.Option<string>("--date-numbers", "KIND",
                "Files: reads numbers as dates where dates are needed: yyyymmdd, excel, unix-s or unix-ms."),
            (settings, text) => settings with { DateNumbers = DateNumbersOf(text) }
        },
        {
            Declare.Option<long?>("--header-line", "N",
                "Files: the line that holds the column names."),
            (settings, line) => settings with { HeaderLine = line }
        },
        {
            Declare.Option<long?>("--first-line", "N",
                "Files: the first line of data, if units or more headers come before it."),
            (settings, line) => settings with { FirstLine = line }
        },
        {
            Declare.Option<long?>("--last-line", "N",
                "Files: the last line of data, if notes or totals follow."),
            (settings, line) => settings with { LastLine = line }
        },
        {
            Declare.Option<string>("--columns", "A,B,...",
                "Files: names for a file with no header or in place of --header-line's, or a JSON file's keys."),
            (settings, names) => settings with { ColumnNames = OptionText.NameList(names) }
        },
        {
            Declare.Flag("--pad-rows", "Files: reads the missing fields of a short row as NULL."),
            (settings, isSet) => settings with { PadRows = isSet }
        },
        {
            Declare.Flag("--no-quotes", "Files: reads a double quote as an ordinary character."),
            (settings, isSet) => settings with { NoQuotes = isSet }
        },
        {
            Declare.Option<string>("--sheet", "NAME",
                "Files: the workbook's sheet, or the DuckDB file's table."),
            (settings, name) => settings with { Sheet = name }
        },
        {
            Declare.Option<string[]>("--null", "TEXT",
                "Files: reads this text, such as NA, as NULL. Repeatable."),
            (settings, texts) => settings with { NullTexts = texts }
        },
        {
            Declare.Flag("--exact-labels",
                "Files: keeps apart labels that differ in case, spaces or spelling, like 1.1 and 1.10."),
            (settings, isSet) => settings with { ExactLabels = isSet }
        },
    };

    private static char DelimiterOf(string text) =>
        SettingValues.DelimiterOf(text, cause => CommandException.InArgument("--delimiter", cause));

    private static DateOrder DateOrderOf(string text) => text switch
    {
        "dmy" => DateOrder.DayFirst,
        "mdy" => DateOrder.MonthFirst,
        _ => throw CommandException.InArgument("--date-order", "must be dmy or mdy"),
    };

    private static DateNumbers DateNumbersOf(string text) =>
        SettingValues.DateNumbersOf(text, cause => CommandException.InArgument("--date-numbers", cause));

    private static char DecimalMarkOf(string text) => text is "." or ","
        ? text[0]
        : throw CommandException.InArgument("--decimal", "must be '.' or ','");
}
