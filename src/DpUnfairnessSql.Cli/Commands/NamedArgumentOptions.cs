using DpUnfairnessSql.Policies;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>The options that stand for the SQL functions' named arguments.</summary>
internal static class NamedArgumentOptions
{
    public static OptionTable<MeasureOptions> Create() => new()
    {
        {
            Declare.Option<string[]>("--bin", "COLUMN=WIDTH|EDGE,EDGE...|PERIOD",
                "Groups numbers: age=10, score=3,7, or score=5, for one edge. " +
                "Groups dates by year, quarter, month, week or day: applied=month. Repeatable."),
            (options, texts) => options with { Bins = BinText.ParseAll(texts) }
        },
        {
            Declare.Option<string[]>("--favorable", "MATCH",
                "The good outcomes: yes, a list a,\"b, c\",NULL, a range 7.. or 18..65 (without 65), " +
                "or all but some, as in '!denied'. Repeatable."),
            (options, texts) => options with { Favorable = MatchText.Parse("--favorable", texts) }
        },
        {
            Declare.Option<string[]>("--adverse", "MATCH",
                "In place of --favorable: the outcomes that harm, such as being searched. Repeatable."),
            (options, texts) => options with { Adverse = MatchText.Parse("--adverse", texts) }
        },
        {
            Declare.Number("--max-value", "X",
                "In place of --favorable: the outcome is an amount up to this, and groups' means are compared."),
            (options, most) => options with { MaxValue = most }
        },
        {
            Declare.Option<string[]>("--reference", "VALUE",
                "Compares each group with this one. With several protected columns, repeat it as COLUMN=VALUE."),
            (options, texts) => options with { Reference = MatchText.Reference(texts) }
        },
        {
            Declare.Option<string[]>("--unknown", "MATCH",
                "The protected values that are counted but never compared, such as NULL. Repeatable."),
            (options, texts) => options with { Unknown = MatchText.Parse("--unknown", texts) }
        },
        {
            Declare.Option<string[]>("--labels", "COLUMN=LABEL,LABEL...",
                "Declares a column's labels. Any other value becomes (other). Repeatable."),
            (options, texts) => options with { Labels = MatchText.Labels(texts) }
        },
        {
            Declare.Option<string[]>("--filter", "COLUMN=MATCH",
                "Counts only the rows that match: year=2025, age=18..65 or 'score=!NULL'. Repeatable."),
            (options, texts) => options with { Filter = MatchText.Filter(texts) }
        },
        {
            Declare.Option<string[]>("--per", "COLUMN",
                "Gives a result for each segment of this column, all for one epsilon. Repeatable."),
            (options, columns) => options with { Per = columns }
        },
        {
            Declare.Flag("--private-size",
                "Adds noise to the number of rows, as --filter, --per, --person and --max-weight also do."),
            (options, isSet) => options with { PrivateSize = isSet }
        },
        {
            Declare.Option<string>("--time-zone", "ZONE",
                "The zone of date bins and of times that name none, like Australia/Sydney. The default is UTC."),
            (options, zone) => options with { TimeZone = zone }
        },
        {
            Declare.Flag("--sampling", "The intervals also cover the chance in which rows were drawn."),
            (options, isSet) => options with { Sampling = isSet }
        },
        {
            Declare.Flag("--strict",
                "For a gate: a warning becomes an error, and a stratum that is not judged keeps it from passing."),
            (options, isSet) => options with { Strict = isSet }
        },
        {
            Declare.Option<string>("--once", "KEY",
                "For a gate or a snapshot, with --ledger: a rerun with this key gets the first result for nothing."),
            (options, key) => options with { Once = key }
        },
        {
            Declare.Option<string>("--monitor", "NAME",
                "For a gate: the first run under this name pays, and later ones are free until an alarm."),
            (options, name) => options with { Monitor = name }
        },
        {
            Declare.Option<string>("--alarm", "doubt|fail",
                "What ends a monitor: a run that cannot confirm a pass (the default), or clear unfairness."),
            (options, alarm) => options with { Alarm = alarm }
        },
        {
            Declare.Option<long?>("--min-people", "N",
                "For ratios and gaps, the size from which a group is compared. The default is 30."),
            (options, people) => options with { MinPeople = people }
        },
        {
            Declare.Number("--delta", "D",
                "What a report, a ratio, a gap, a snapshot or --per spends in all on undeclared labels. " +
                "The default is 1e-9."),
            (options, delta) => options with { Delta = delta }
        },
        {
            Declare.Number("--confidence", "C", "The intervals' confidence. The default is 0.95."),
            (options, confidence) => options with { Confidence = confidence }
        },
        {
            Declare.Option<string>("--method", "NAME",
                "A method in place of its measure's default: " +
                "margin, stratified, rows, maxsat or maxsat_distinct."),
            (options, method) => options with { Method = method }
        },
        {
            Declare.Option<long?>("--k", "N", "How many contributions topk sums. The default is 500."),
            (options, k) => options with { K = k }
        },
        {
            Declare.Option<long?>("--chunk-size", "N", "Solves MaxSAT in blocks of this many rows."),
            (options, rows) => options with { ChunkSize = rows }
        },
        {
            Declare.Number("--timeout", "SECONDS", "How long MaxSAT may take. The default is 60."),
            (options, seconds) => options with { Timeout = TimeoutOf(seconds) }
        },
    };

    private static TimeSpan TimeoutOf(double? seconds) =>
        SettingValues.TimeoutOf(seconds, cause => CommandException.InArgument("--timeout", cause));
}
