using System.CommandLine;
using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Tables;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>The options that say which tables there are, and who may see them.</summary>
internal sealed class SourceOptions
{
    public const string SourceHelp = "A file, or the name of a table. With no other table, 'adult' is the sample.";

    private readonly OptionTable<WorkspacePlan> _tables = new()
    {
        {
            Declare.Option<string[]>("--table", "NAME=FILE", "Offers a file as a table. Repeatable."),
            (plan, texts) => plan with { Files = NamedTables(texts, "--table", "NAME=FILE") }
        },
        {
            Declare.Option<string>("--database", "FILE", "Opens a DuckDB file, read-only."),
            (plan, path) => plan with { Database = path }
        },
        {
            Declare.Option<string[]>("--remote", "NAME=URL",
                "A table on a server: postgresql://user@host:port/db?table=people, " +
                "clickhouse:// or sqlserver://. Implies --guarded. Repeatable."),
            (plan, texts) => plan with
            {
                Remotes = NamedTables(texts, "--remote", "NAME=URL"),
                IsGuarded = true,
            }
        },
        {
            Declare.Flag("--guarded", "The SQL sees the functions but none of the data."),
            (plan, isSet) => plan with { IsGuarded = plan.IsGuarded || isSet }
        },
        {
            Declare.Option<string[]>("--publish", "TABLE[=COLUMN,...]",
                "When guarded, offers only this table, or only these of its columns. Repeatable."),
            (plan, texts) => plan with { Published = [.. texts.Select(ChoiceOf)] }
        },
        {
            Declare.Option<int?>("--max-cells", "N",
                "The most occupied cells a criterion may have. The default is 10000000."),
            (plan, cells) => plan with { MaxCells = cells ?? plan.MaxCells }
        },
    };

    private readonly OptionTable<FileSettings> _files = FileReadingOptions.Create();

    public IEnumerable<Option> All => [.. _tables, .. _files];

    public WorkspacePlan Read(ParseResult parsed)
    {
        FileSettings files = _files.Apply(new() { Notation = Notation.CommandLine }, parsed);
        WorkspacePlan plan = _tables.Read(parsed) with { FileSettings = files };
        if (plan.Published.Count > 0 && !plan.IsGuarded)
        {
            throw CommandException.InArgument("--publish", "needs --guarded");
        }

        return plan;
    }

    /// <summary>For a command that measures one source, and whose --bin may be in percent.</summary>
    public SourceLocation Locate(string source, ParseResult parsed)
    {
        var location = SourceLocation.Find(source, Read(parsed));
        string[] bins = parsed.GetValue<string[]>("--bin") ?? [];
        return location with { Plan = location.Plan with { BinnedInPercent = BinText.ColumnsInPercent(bins) } };
    }

    private static List<NamedTable> NamedTables(string[] texts, string option, string form) =>
    [
        .. texts.Select(text => OptionText.Pair(text, option, form))
            .Select(pair => new NamedTable(pair.Name, pair.Value)),
    ];

    private static TableChoice ChoiceOf(string text)
    {
        string[] parts = text.Split('=', 2);
        string[]? columns = parts.Length == 2 ? OptionText.NameList(parts[1]) : null;
        return new(parts[0], columns);
    }
}
