using System.CommandLine;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Tables;

namespace DpUnfairnessSql.Cli.Commands;

internal sealed class SnapshotCommand : DpfairCommand
{
    private const string Summary =
        "Saves noisy counts of some columns. They are paid for once, and then answer any question at --epsilon 0.";

    private const string ExampleText =
        "dpfair snapshot adult --column sex --column race --column income --epsilon 1 --out adult.csv\n" +
        "dpfair snapshot staff.parquet --column sex --labels sex=Female,Male --column age --bin age=30,50 " +
        "--column promoted --epsilon 1 --ledger staff.ledger --out counts.parquet";

    private static readonly string[] Applicable =
        ["--bin", "--labels", "--filter", "--private-size", "--time-zone", "--once", "--delta"];

    private readonly Argument<string> _source = new("SOURCE") { Description = SourceOptions.SourceHelp };

    private readonly Option<string[]> _columns = Declare.Option<string[]>(
        "--column", "COLUMN", "A column to count by. Repeatable.");

    private readonly Option<double?> _epsilon = Declare.Number(
        "--epsilon", "E", "The privacy to spend. 'inf' gives exact counts, which are not private.");

    private readonly Option<string> _out = Declare.Option<string>(
        "--out", "FILE", "The new file to write, whose name ends in .csv or .parquet.");

    private readonly OptionTable<MeasureOptions> _namedArguments = NamedArgumentOptions.Create();
    private readonly PeopleOptions _people = new();
    private readonly CommonOptions _common = new();
    private readonly SourceOptions _sources = new();

    public SnapshotCommand()
        : base("snapshot", Summary, ExampleText)
    {
        Arguments.Add(_source);
        AddAll(_columns.AsRequired(), _epsilon.AsRequired(), _out.AsRequired());
        AddAll(_namedArguments.Where(option => Applicable.Contains(option.Name)));
        AddAll([.. _people.All, .. _common.OfBudget, .. _sources.All]);
    }

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        double epsilon = parsed.GetRequiredValue(_epsilon)!.Value;
        Budgeting.CheckEpsilon(epsilon);

        SourceLocation location = _sources.Locate(parsed.GetRequiredValue(_source), parsed);
        WorkspacePlan plan = location.Plan;
        MeasureOptions options =
            _people.Apply(_namedArguments.Read(parsed), parsed, plan.IsGuarded ? location.TableName : null);
        var call = new MeasureCall(location.TableName, location.Source, Criteria: [], epsilon, options);

        using var output = new SnapshotOutput(_out.Name, parsed.GetRequiredValue(_out));
        BudgetLedger? ledger = _common.OpenLedger(parsed, terminal);
        var taker = new SnapshotTaker(call, plan, ledger, terminal.ContextFor(Notation.CommandLine));
        TakenSnapshot snapshot = taker.Take(parsed.GetRequiredValue(_columns));
        Delivery.Save(terminal, output, snapshot);
        Delivery.Print(terminal, screen => ResultPrinter.PrintLines(snapshot.Sentences(epsilon, call.Delta), screen));
        return ExitCode.Done;
    }
}
