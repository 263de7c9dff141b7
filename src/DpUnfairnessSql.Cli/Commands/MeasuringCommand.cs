using System.CommandLine;
using DpUnfairnessSql.Cli.Auditing;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Cli.Tables;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>A command that takes a source, criteria, an epsilon and a measure's options.</summary>
internal abstract class MeasuringCommand : DpfairCommand
{
    private readonly Argument<string> _source = new("SOURCE")
    {
        Description = "A file, or the name of a table. With no other table, 'adult' is the sample.",
    };

    private readonly Option<string[]> _criteria = Declare.Option<string[]>(
        "--criterion", "TEXT", "Like 'sex ~ income' or 'sex, race ~ income | hours'.");

    private readonly Option<double?> _epsilon = Declare.Number(
        "--epsilon", "E", "The privacy to spend in all. 'inf' gives exact values, which are not private.");

    private readonly OptionTable<MeasureOptions> _namedArguments = NamedArgumentOptions.Create();
    private readonly PeopleOptions _people = new();
    private readonly SourceOptions _sources = new();

    protected MeasuringCommand(string name, string description, string examples)
        : base(name, description, examples)
    {
        Arguments.Add(_source);
        AddAll(_criteria.AsRequired(), _epsilon.AsRequired());
    }

    protected CommonOptions Common { get; } = new();

    /// <summary>These go after a command's own options in its help.</summary>
    protected IEnumerable<Option> SharedOptions =>
        [.. _namedArguments, .. _people.All, .. Common.All, .. _sources.All];

    protected IReadOnlyList<Criterion> Criteria(ParseResult parsed) =>
        [.. parsed.GetRequiredValue(_criteria).Select(Criterion.Parse)];

    /// <summary>Opens the source and runs <paramref name="measure"/> on it.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="terminal">For progress and warnings.</param>
    /// <param name="measure">Makes the command's calls.</param>
    /// <param name="expand">Replaces the call before the source is opened for it.</param>
    protected T Measure<T>(
        ParseResult parsed,
        Terminal terminal,
        Func<DuckDBConnection, MeasureCall, T> measure,
        Func<MeasureCall, WorkspacePlan, MeasureCall>? expand = null)
    {
        (MeasureCall call, WorkspacePlan plan) = Read(parsed);
        Stage = RunStage.Measuring;
        call = expand?.Invoke(call, plan) ?? call;
        BudgetLedger? ledger = Common.OpenLedger(parsed, terminal);
        if (plan.IsGuarded)
        {
            // The command names all that it will spend, so that can be a guarded run's cap.
            double finiteEpsilon = Math.Min(call.Epsilon, double.MaxValue);
            ledger ??= BudgetLedger.InMemory(finiteEpsilon, call.Delta);
        }

        string[] inPercent = BinText.ColumnsInPercent(parsed.GetValue<string[]>("--bin") ?? []);
        plan = plan with { BinnedInPercent = inPercent };
        using var source = new MeasuredSource(call, plan, ledger, terminal, terminal.Say);
        return source.Measure(measure);
    }

    private (MeasureCall Call, WorkspacePlan Plan) Read(ParseResult parsed)
    {
        IReadOnlyList<Criterion> criteria = Criteria(parsed);
        double epsilon = parsed.GetRequiredValue(_epsilon)!.Value;
        Budgeting.CheckEpsilon(epsilon);
        MeasureOptions options = _namedArguments.Read(parsed);

        WorkspacePlan everyTable = _sources.Read(parsed);
        var location = SourceLocation.Find(parsed.GetRequiredValue(_source), everyTable);
        WorkspacePlan plan = location.Plan;
        options = _people.Apply(options, parsed, plan.IsGuarded ? location.TableName : null);

        var call = new MeasureCall(location.TableName, location.Source, criteria, epsilon, options);
        string[] filters = parsed.GetValue<string[]>("--filter") ?? [];
        return (call with { FilterTexts = filters }, plan);
    }
}
