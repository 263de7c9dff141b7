using System.CommandLine;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>The column of what really happened, and its good values.</summary>
internal sealed class TruthOptions(string use)
{
    private readonly Option<string> _truth =
        Declare.Option<string>("--truth", "COLUMN", $"What really happened, {use}.");

    private readonly Option<string[]> _favorable = Declare.Option<string[]>("--truth-favorable", "MATCH",
        "The good values of --truth. The default is the same as --favorable.");

    public IEnumerable<Option> All => [_truth, _favorable];

    /// <summary>The name of one of them that was given, if any was.</summary>
    public string? Given(ParseResult parsed) =>
        All.FirstOrDefault(option => parsed.GetResult(option) is not null)?.Name;

    public FairnessRule Apply(FairnessRule rule, ParseResult parsed) => rule with
    {
        Truth = parsed.GetValue(_truth),
        TruthFavorable = parsed.GetValue(_favorable) is [_, ..] texts ? MatchText.Parse(_favorable.Name, texts) : null,
    };
}
