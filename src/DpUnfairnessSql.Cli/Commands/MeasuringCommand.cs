using System.CommandLine;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Tables;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>A command that takes a source, criteria, an epsilon and a measure's options.</summary>
internal abstract class MeasuringCommand : DpfairCommand
{
    private readonly Argument<string> _source = new("SOURCE") { Description = SourceOptions.SourceHelp };

    private readonly Option<string[]> _criteria = Declare.Option<string[]>(
        "--criterion", "TEXT", "Like 'sex ~ income' or 'sex, race ~ income | hours'.");

    private readonly Option<double?> _epsilon = Declare.Number(
        "--epsilon", "E",
        "The privacy to spend in all. 0 reads a snapshot. 'inf' gives exact values, which are not private.");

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

    /// <summary>Reads the options that all such commands share, beside those that this one has read.</summary>
    protected Auditor AuditorFor(ParseResult parsed, MeasureOptions own, Terminal terminal)
    {
        IReadOnlyList<Criterion> criteria = Criteria(parsed);
        double epsilon = parsed.GetRequiredValue(_epsilon)!.Value;
        if (epsilon != 0)
        {
            Budgeting.CheckEpsilon(epsilon);
        }

        MeasureOptions options = _namedArguments.Apply(own, parsed);
        SourceLocation location = _sources.Locate(parsed.GetRequiredValue(_source), parsed);
        location.RequireReadableAt(epsilon);
        WorkspacePlan plan = location.Plan;
        options = _people.Apply(options, parsed, plan.IsGuarded ? location.TableName : null);
        var call = new MeasureCall(location.TableName, location.Source, criteria, epsilon, options);
        return new(call, plan, Common.OpenLedger(parsed, terminal), terminal.ContextFor(Notation.CommandLine))
        {
            OnOpening = () => Stage = RunStage.Measuring,
        };
    }
}
