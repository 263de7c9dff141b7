using System.CommandLine;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>The options of an audit or a gate that say who counts as one person.</summary>
internal sealed class PeopleOptions
{
    private readonly Option<string[]> _person = Declare.Option<string[]>("--person", "COLUMN",
        "The id of a person who may have several rows. Each person then counts once, and is protected as a whole. " +
        "Repeat it for an id of several columns.");

    private readonly Option<string> _weight = Declare.Option<string>("--weight", "COLUMN",
        "The source is already grouped, and this column holds each row's count.");

    private readonly Option<string> _maxWeight = Declare.Option<string>("--max-weight", "W",
        "Makes --weight a survey weight, which may be a fraction and is capped at this.");

    public IEnumerable<Option> All => [_person, _weight, _maxWeight];

    /// <summary>A guarded run also takes each as its curator gives it to a query, after <c>TABLE=</c>.</summary>
    public MeasureOptions Apply(MeasureOptions options, ParseResult parsed, string? guardedTable)
    {
        string Unqualified(string text) =>
            text.Split('=', 2) is [string table, string value] && SqlText.NameComparer.Equals(table, guardedTable)
                ? value
                : text;

        string? Read(Option<string> option) => parsed.GetValue(option) is string text ? Unqualified(text) : null;

        return options with
        {
            PersonColumns = parsed.GetValue(_person) is [_, ..] id ? [.. id.Select(Unqualified)] : null,
            Weight = Read(_weight),
            MaxWeight = Read(_maxWeight) is string most ? OptionText.Number(most, _maxWeight.Name) : null,
        };
    }
}
