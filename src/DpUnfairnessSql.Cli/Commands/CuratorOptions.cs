using DpUnfairnessSql.Policies.Tables;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>The options with which a curator sets the terms for an analyst's SQL.</summary>
internal static class CuratorOptions
{
    public static OptionTable<WorkspacePlan> Create() => new()
    {
        {
            Declare.Option<string[]>("--weight", "TABLE=COLUMN",
                "When guarded, the column that counts a grouped table's people. Repeatable."),
            (plan, texts) => Guarded(plan, "--weight", "weight := 'column'") with
            {
                Weights = ByTable(texts, "--weight", "TABLE=COLUMN"),
            }
        },
        {
            Declare.Option<string[]>("--max-weight", "TABLE=W",
                "When guarded, makes a table's --weight a survey weight, capped at this. Repeatable."),
            (plan, texts) => Guarded(plan, "--max-weight", "max_weight := 5") with
            {
                MaxWeights = ByTable(texts, "--max-weight", "TABLE=W").ToDictionary(
                    most => most.Key, most => OptionText.Number(most.Value, "--max-weight")),
            }
        },
        {
            Declare.Option<string[]>("--person", "TABLE=COLUMN",
                "When guarded, the id of a person who may have several rows. It is not published. " +
                "Repeat it for each table, and for each column of an id."),
            (plan, texts) => Guarded(plan, "--person", "person := 'column'") with
            {
                Persons =
                [
                    .. texts
                        .Select(text => OptionText.Pair(text, "--person", "TABLE=COLUMN"))
                        .Select(pair => KeyValuePair.Create(pair.Item1, pair.Item2)),
                ],
            }
        },
        {
            Declare.Option<string[]>("--private-size", "TABLE",
                "When guarded, keeps this table's number of rows private. Repeatable."),
            (plan, tables) => Guarded(plan, "--private-size", "private_size := true") with { PrivateSizes = tables }
        },
        {
            Declare.Option<string[]>("--bin", "TABLE.COLUMN=WIDTH|EDGE,EDGE...|PERIOD",
                "When guarded, bins that the analyst cannot replace. Repeatable."),
            (plan, texts) => Guarded(plan, "--bin", "bins := {'column': 10}") with { Bins = BinText.ParseAll(texts) }
        },
        {
            Declare.Option<string[]>("--labels", "TABLE.COLUMN=LABEL,LABEL...",
                "When guarded, labels that the analyst cannot replace. Any other value becomes (other). Repeatable."),
            (plan, texts) => Guarded(plan, "--labels", "labels := {'column': ['a', 'b']}") with
            {
                Labels = MatchText.Labels(texts),
            }
        },
        {
            Declare.Option<string>("--time-zone", "ZONE", "When guarded, the zone of date bins. The default is UTC."),
            (plan, zone) => Guarded(plan, "--time-zone", "time_zone := 'Australia/Sydney'") with { TimeZone = zone }
        },
        {
            Declare.Number("--min-charge", "E",
                "When guarded, the least epsilon that a call is charged. The default is a thousandth of the cap."),
            (plan, epsilon) => Guarded(plan, "--min-charge") with { MinimumCharge = epsilon }
        },
        {
            Declare.Flag("--allow-custom-maxsat",
                "When guarded, lets the analyst steer MaxSAT, whose refusals can then reveal single values."),
            (plan, isSet) => Guarded(plan, "--allow-custom-maxsat") with { AllowsCustomMaxSat = isSet }
        },
    };

    private static WorkspacePlan Guarded(WorkspacePlan plan, string option, string? inSql = null)
    {
        string otherwise = inSql is null ? "" : $". Otherwise pass {inSql} to the function";
        return plan.IsGuarded ? plan : throw CommandException.InArgument(option, $"needs --guarded{otherwise}");
    }

    private static Dictionary<string, string> ByTable(string[] texts, string option, string form)
    {
        var values = new Dictionary<string, string>(SqlText.NameComparer);
        foreach (string text in texts)
        {
            (string table, string value) = OptionText.Pair(text, option, form);
            if (!values.TryAdd(table, value) && values[table] != value)
            {
                throw CommandException.InArgument(option, $"table '{table}' is named twice");
            }
        }

        return values;
    }
}
