using System.CommandLine;
using DpUnfairnessSql.Cli.Files;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>A source that is open and ready to measure, with the named arguments to measure it by.</summary>
internal sealed record Subject(Workspace Workspace, string Source, string Title, MeasureOptions Options);

/// <summary>What <c>audit</c> and <c>gate</c> share: a source, criteria, an epsilon and a measure's options.</summary>
internal abstract class MeasuringCommand : DpfairCommand
{
    private readonly Argument<string> _source = new("SOURCE") { Description = "A file, or the name of a table. With no other table, 'adult' is the sample." };
    private readonly Option<string[]> _criteria = Declare.Option<string[]>("--criterion", "TEXT", "Like 'sex ~ income' or 'sex, race ~ income | hours'.");
    private readonly Option<double?> _epsilon = Declare.Number("--epsilon", "E", "The privacy to spend in all. 'inf' gives exact values, which are not private.", required: true);
    private readonly Option<string[]> _bins = Declare.Option<string[]>("--bin", "COLUMN=WIDTH|EDGE,EDGE...", "Groups a numeric column: age=10, score=3,7, or score=5, for one edge. Repeatable.");
    private readonly Option<string> _weight = Declare.Option<string>("--weight", "COLUMN", "The source is already grouped, and this column holds each row's count.");
    private readonly Option<double?> _confidence = Declare.Number("--confidence", "C", "The intervals' confidence. The default is 0.95.");
    private readonly Option<string> _method = Declare.Option<string>("--method", "NAME", "A method in place of its measure's default: stratified, rows, maxsat or maxsat_distinct.");
    private readonly Option<long?> _k = Declare.Option<long?>("--k", "N", "How many contributions topk sums. The default is 500.");
    private readonly Option<long?> _chunkSize = Declare.Option<long?>("--chunk-size", "N", "Solves MaxSAT in blocks of this many rows.");
    private readonly Option<double?> _timeout = Declare.Number("--timeout", "SECONDS", "How long MaxSAT may take. The default is 60.");
    private readonly SourceOptions _sources = new();

    protected MeasuringCommand(string name, string description, string examples)
        : base(name, description, examples)
    {
        _criteria.Required = true;
        Arguments.Add(_source);
        AddAll(_criteria, _epsilon);
    }

    protected CommonOptions Common { get; } = new();

    /// <summary>These go after a command's own options in its help.</summary>
    protected IEnumerable<Option> SharedOptions => [_bins, _weight, _confidence, _method, _k, _chunkSize, _timeout, .. Common.All, .. _sources.All];

    protected IReadOnlyList<Criterion> Criteria(ParseResult parsed) => [.. parsed.GetRequiredValue(_criteria).Select(Criterion.Parse)];

    protected double EpsilonOf(ParseResult parsed) => Epsilon.Of(parsed.GetValue(_epsilon)).Value;

    protected T Measure<T>(ParseResult parsed, Terminal terminal, double delta, Func<Subject, T> measure)
    {
        IReadOnlyList<Criterion> criteria = Criteria(parsed);
        double epsilon = EpsilonOf(parsed);
        MeasureOptions options = ReadOptions(parsed);
        (WorkspacePlan plan, string title, string source) = Locate(parsed.GetRequiredValue(_source), _sources.Read(parsed));
        if (plan.IsGuarded && options.Weight is not null)
        {
            plan = plan with { Weights = [(title, options.Weight)] };
        }

        // The command names all that it will spend, so that can be a guarded run's cap.
        BudgetLedger? ledger = Common.OpenLedger(parsed, terminal) ?? (plan.IsGuarded ? BudgetLedger.InMemory(Math.Min(epsilon, double.MaxValue), delta) : null);
        var use = ColumnUse.ByCriteria(criteria, options);
        using var workspace = new Workspace(plan, use, ledger, terminal);
        if (!plan.IsGuarded)
        {
            string[] unbinned = [.. criteria.SelectMany(criterion => criterion.Columns).Except(options.Bins?.Keys ?? [], Names.Comparer)];
            foreach (string warning in workspace.Run("Checking columns", connection => ColumnWarnings.For(connection, source, unbinned, terminal.Cancellation)))
            {
                terminal.Say($"warning: {warning} This warning is not private.");
            }
        }

        return measure(new(workspace, source, title, options with { Weight = options.Weight ?? workspace.CountColumn }));
    }

    /// <summary>Returns the plan for this source alone, its table's name, and that name as the functions take it.</summary>
    private static (WorkspacePlan Plan, string Name, string Source) Locate(string source, WorkspacePlan plan)
    {
        (string Name, string)[] Named(IEnumerable<(string Name, string)> tables) => [.. tables.Where(table => Names.Comparer.Equals(table.Name, source))];
        if (Named([.. plan.Files, .. plan.Remotes]).Length > 0)
        {
            return (plan with { Files = Named(plan.Files), Remotes = Named(plan.Remotes) }, source, SourceName.Spelling(source));
        }

        if (File.Exists(source))
        {
            string name = Path.GetFileName(source);
            return (plan with { Files = [(name, source)], Remotes = [] }, name, SourceName.Spelling(name));
        }

        return plan.Database is not null || (plan.OffersSample && Names.Comparer.Equals(source, Workspace.SampleName))
            ? (plan with { Files = [], Remotes = [] }, source, source)
            : throw UnfairnessException.InArgument("source", $"there is no file or table '{source}'");
    }

    private MeasureOptions ReadOptions(ParseResult parsed)
    {
        var bins = new Dictionary<string, Bins>(Names.Comparer);
        foreach ((string column, Bins parsedBins) in (parsed.GetValue(_bins) ?? []).Select(BinText.Parse))
        {
            if (!bins.TryAdd(column, parsedBins))
            {
                throw UnfairnessException.InArgument(_bins.Name, $"column '{column}' is named twice");
            }
        }

        return new()
        {
            Bins = bins,
            Weight = parsed.GetValue(_weight),
            Confidence = parsed.GetValue(_confidence),
            Method = parsed.GetValue(_method),
            K = parsed.GetValue(_k),
            ChunkSize = parsed.GetValue(_chunkSize),
            Timeout = parsed.GetValue(_timeout) switch
            {
                null => null,
                > 1e9 => Timeout.InfiniteTimeSpan,
                > 0 and double seconds => TimeSpan.FromSeconds(seconds),
                _ => throw UnfairnessException.InArgument(_timeout.Name, "must be a positive number of seconds"),
            },
        };
    }
}
