using System.CommandLine;
using System.CommandLine.Parsing;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Drafting;
using DpUnfairnessSql.Policies.Tables;

namespace DpUnfairnessSql.Cli.Commands;

internal sealed class InitCommand : DpfairCommand
{
    private const string DefaultPath = "policy.yml";

    private const string Summary =
        "Shows you each column's labels and counts, and writes a first policy for check. It charges nothing.";

    private const string ExampleText = """
        dpfair init adult --criterion 'sex ~ income' --favorable '>50K'
        dpfair init people.csv --criterion 'sex ~ hired' --criterion 'age ~ hired' --favorable yes --out hiring.yml
        """;

    private readonly Argument<string> _source = new("SOURCE") { Description = SourceOptions.SourceHelp };

    private readonly Option<string[]> _criteria = Declare.Option<string[]>(
        "--criterion", "TEXT", "What a check judges, like 'sex ~ hired' or 'sex, race ~ hired | job'. Repeatable.");

    private readonly Option<string[]> _favorable = Declare.Option<string[]>(
        "--favorable", "MATCH", "The good outcomes: yes, a list a,b, a range 7.. or all but some, as in '!denied'.");

    private readonly Option<string> _out = Declare.Option<string>(
        "--out", "POLICY.yml", $"The file to write, which must not exist. The default is {DefaultPath}.");

    private readonly SourceOptions _sources = new();

    public InitCommand()
        : base("init", Summary, ExampleText)
    {
        Arguments.Add(_source);
        AddAll([_criteria.AsRequired(), _favorable, _out, .. _sources.All]);

        // These are taken only so that the refusal can say why.
        foreach (Option option in Options.Where(option => option.Name is "--remote" or "--guarded" or "--publish"))
        {
            option.Hidden = true;
        }
    }

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        string[] criteria = parsed.GetRequiredValue(_criteria);
        PolicyDraft.RequireNamedColumns(criteria);
        ValueMatch? favorable =
            parsed.GetValue(_favorable) is [_, ..] texts ? MatchText.Parse("--favorable", texts) : null;
        string path = parsed.GetValue(_out) ?? DefaultPath;
        var file = new DraftFile(path);
        WorkspacePlan plan = _sources.Read(parsed);
        RunContext context = terminal.ContextFor(Notation.CommandLine);
        var location = SourceLocation.Find(parsed.GetRequiredValue(_source), plan);
        var draft = new PolicyDraft(location, criteria.Select(Criterion.Parse), favorable, context);

        // The labels come first, since they show what a refused --favorable should have been.
        DraftPrinter.PrintColumns(draft, terminal.Output);
        terminal.Output.Flush();
        IReadOnlyList<Problem> problems = draft.Examine(context);
        file.Write(draft, ReadingKeys(parsed, plan.FileSettings));
        foreach (Problem problem in problems)
        {
            terminal.ContextFor(Notation.Policy).Notify(problem);
        }

        DraftPrinter.PrintNextSteps(draft, path, problems, terminal.Output);
        return ExitCode.Done;
    }

    /// <summary>The options for reading the source that were given, as a policy's keys.</summary>
    private static IEnumerable<(string, IReadOnlyList<string>)> ReadingKeys(ParseResult parsed, FileSettings settings)
    {
        (string, IReadOnlyList<string>) AsKey(OptionResult given)
        {
            string key = given.Option.Name.TrimStart('-').Replace('-', '_');
            string[] values = given.Tokens.Count == 0 ? ["true"] : [.. given.Tokens.Select(token => token.Value)];
            return key == "columns" ? ("column_names", settings.ColumnNames!) : (key, values);
        }

        IEnumerable<string> names = FileReadingOptions.Create().Select(option => option.Name).Append("--max-cells");
        return names.Select(parsed.GetResult).OfType<OptionResult>().Where(option => !option.Implicit).Select(AsKey);
    }
}
