using DpUnfairnessSql.Files;

namespace DpUnfairnessSql.Policies.Checking;

/// <summary>The keys that a policy may have, and what each of the options among them sets.</summary>
internal static class PolicyKeys
{
    public static Dictionary<string, Func<MeasureOptions, PolicyValue, MeasureOptions>> OfPeople { get; } = new()
    {
        ["person"] = (options, value) => options with { PersonColumns = value.IsNull ? null : value.Texts() },
        ["weight"] = (options, value) => options with { Weight = value.TextOrNull() },
        ["max_weight"] = (options, value) => options with { MaxWeight = value.IsNull ? null : value.Number() },
        ["time_zone"] = (options, value) => options with { TimeZone = value.Text() },
        ["private_size"] = (options, value) => options with { PrivateSize = value.Flag() },
    };

    public static Dictionary<string, Func<MeasureOptions, PolicyValue, MeasureOptions>> OfGate { get; } = new(OfPeople)
    {
        ["measure"] = (options, value) => options with { Measure = value.Text() },
        ["method"] = (options, value) => options with { Method = value.Text() },
        ["k"] = (options, value) => options with { K = value.Whole() },
        ["chunk_size"] = (options, value) => options with { ChunkSize = value.Whole() },
        ["timeout"] = (options, value) => options with { Timeout = TimeoutOf(value) },
        ["confidence"] = (options, value) => options with { Confidence = value.Number() },
        ["delta"] = (options, value) => options with { Delta = value.Number() },
        ["favorable"] = (options, value) => options with { Favorable = value.Match() },
        ["adverse"] = (options, value) => options with { Adverse = value.Match() },
        ["max_value"] = (options, value) => options with { MaxValue = value.Number() },
        ["reference"] = (options, value) => options with { Reference = value.Reference() },
        ["unknown"] = (options, value) => options with { Unknown = value.Match() },
        ["min_people"] = (options, value) => options with { MinPeople = value.Whole() },
        ["sampling"] = (options, value) => options with { Sampling = value.Flag() },
        ["strict"] = (options, value) => options with { Strict = value.Flag() },
        ["once"] = (options, value) => options with { Once = value.Text() },
        ["monitor"] = (options, value) => options with { Monitor = value.Text() },
        ["alarm"] = (options, value) => options with { Alarm = value.Text() },
        ["per"] = (options, value) => options with { Per = value.IsNull ? null : value.Texts() },
    };

    public static Dictionary<string, Func<FileSettings, PolicyValue, FileSettings>> OfFile { get; } = new()
    {
        ["delimiter"] = (file, value) => file with { Delimiter = DelimiterOf(value) },
        ["encoding"] = (file, value) => file with { Encoding = value.Text() },
        ["decimal"] = (file, value) => file with { DecimalMark = value.Choice((".", '.'), (",", ',')) },
        ["date_order"] = (file, value) => file with
        {
            DateOrder = value.Choice(("dmy", DateOrder.DayFirst), ("mdy", DateOrder.MonthFirst)),
        },
        ["date_numbers"] = (file, value) => file with
        {
            DateNumbers = SettingValues.DateNumbersOf(value.Text(), value.Error),
        },
        ["header_line"] = (file, value) => file with { HeaderLine = value.Whole() },
        ["first_line"] = (file, value) => file with { FirstLine = value.Whole() },
        ["last_line"] = (file, value) => file with { LastLine = value.Whole() },
        ["column_names"] = (file, value) => file with { ColumnNames = value.Texts() },
        ["pad_rows"] = (file, value) => file with { PadRows = value.Flag() },
        ["no_quotes"] = (file, value) => file with { NoQuotes = value.Flag() },
        ["sheet"] = (file, value) => file with { Sheet = value.Text() },
        ["null"] = (file, value) => file with { NullTexts = [.. value.Items().Select(item => item.AsWritten())] },
        ["exact_labels"] = (file, value) => file with { ExactLabels = value.Flag() },
    };

    public static string[] ByColumn { get; } = ["labels", "bins", "filter"];

    public static string[] OfSource { get; } = ["source", "database", "max_cells", .. OfFile.Keys];

    public static string[] TopOnly { get; } =
        ["checks", "ledger", "budget", "budget_delta", "columns", "min_charge", "monitor", "alarm"];

    public static string[] OfCheck { get; } =
    [
        "name", "criterion", "threshold", "epsilon", "inconclusive", "rule", "truth", "truth_favorable",
        .. ByColumn, .. OfGate.Keys, .. OfSource,
    ];

    public static string[] OfPublication { get; } =
        ["name", "labels", "bins", .. TopOnly, .. OfPeople.Keys, .. OfSource];

    public static string[] All { get; } = [.. OfCheck.Union(TopOnly)];

    private static TimeSpan TimeoutOf(PolicyValue value) => SettingValues.TimeoutOf(value.Number(), value.Error);

    // A tilde does separate some files' fields.
    private static char DelimiterOf(PolicyValue value) => SettingValues.DelimiterOf(value.AsWritten(), value.Error);
}
