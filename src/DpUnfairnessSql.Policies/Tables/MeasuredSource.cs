using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Files;
using DpUnfairnessSql.Files.Labelling;
using DpUnfairnessSql.Functions;
using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Mechanisms.Sum;
using DpUnfairnessSql.Policies.Examining;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Typed;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>A source that is open for some requests. A file is read once, however many they are.</summary>
internal sealed class MeasuredSource : IDisposable
{
    private readonly Workspace _workspace;
    private readonly RunContext _context;
    private readonly bool _hasExactLabels;
    private readonly List<Problem> _ofReading = [];

    // An analyst may read a guarded run's errors, and one row can decide a warning or a stop.
    private readonly Examination? _examination;

    /// <param name="call">Names the source and, if it is guarded, who counts as one person.</param>
    /// <param name="counted">All that the requests read.</param>
    /// <param name="plan">Where the source is.</param>
    /// <param name="ledger">What to charge.</param>
    /// <param name="context">Hears the warnings.</param>
    public MeasuredSource(
        MeasureCall call, CountPlan[] counted, WorkspacePlan plan, BudgetLedger? ledger, RunContext context)
    {
        ColumnUse use = ColumnUse.ByPlans(counted) with { BinnedInPercent = plan.BinnedInPercent };
        _context = context;
        _hasExactLabels = plan.FileSettings.ExactLabels;
        _workspace = Open(plan.IsGuarded ? AsCuratorsOwn(plan, call) : plan, use, ledger);
        _examination = plan.IsGuarded ? null : new(call.Source, _workspace.OnlyFile);
        HasPrivateSize = use.HasPrivateSize || _workspace.HasTableOfPrivateSize;
    }

    public bool HasPrivateSize { get; }

    public BudgetStatus Budget => _workspace.Run("Measuring", connection => connection.PrivacyBudget());

    /// <summary>Tells the owner what is amiss with a call, and stops it on an error. Nothing is charged yet.</summary>
    public void Examine(MeasureCall call, Request request)
    {
        // A stored result is of the rows as they were, so what is amiss with them now has no bearing on it.
        if (request.Key is not null && HasStored(request))
        {
            return;
        }

        // A snapshot has no people to examine.
        Examination? examination = request.ReadsSnapshot ? null : _examination;
        if (examination is not null && _workspace.OnlyFile is RawTable file)
        {
            Snapshot.RequireNotOne(file.Columns.Select(column => column.Name), call.TableName);
        }

        IReadOnlyList<Problem> Find(DuckDBConnection connection) => RequestRunner.Explained(
            request.Function,
            request.Plan,
            () => examination?.Of(new(connection, _context.Cancellation), Examined(call, request)) ?? []);

        // One reading serves several checks, and each answers only for its own columns.
        bool IsRead(Problem warning) => warning.Column is null
            || request.Plan.Columns.Any(column => Names.Comparer.Equals(column.Name, warning.Column));

        Problem[] found = [.. _ofReading.Where(IsRead), .. _workspace.Run("Checking columns", Find)];
        Problem? error = found.FirstOrDefault(problem => problem.Severity == Severity.Error);
        if (error is not null)
        {
            Tell(_ofReading);
            throw new UnfairnessException(error);
        }

        // A request that runs tells its own warnings.
        Problem[] warnings = [.. request.Warnings, .. found];
        if (call.Options.Strict is true && warnings.Length > 0)
        {
            Tell(warnings[1..]);
            throw new UnfairnessException(AsError(warnings[0], call.Rule));
        }

        Tell(found);
    }

    /// <summary>The same request, unless a guarded table's schema refuses it. Nothing is charged.</summary>
    public Request Rehearsed(Request request) => _workspace.Run("Checking columns", connection =>
    {
        Registry.Find(connection)!.Rehearse(request, _context.Cancellation);
        return request;
    });

    public IReadOnlyList<T> Release<T>(Request request)
    {
        Request asRead = request with { Plan = AsRead(request.Plan) };
        return _workspace.Run("Measuring", connection => asRead.Run<T>(connection, _context.Cancellation));
    }

    public CheckResult Judge(string name, Request gate)
    {
        DateTime? storedAt = null;
        Caller caller = gate.Caller with { OnStored = when => storedAt = when };
        var check = CheckResult.Of(name, gate, Release<GateResult>(gate with { Caller = caller }));
        return storedAt is null ? check : check with { StoredAt = storedAt, Epsilon = 0, Delta = 0 };
    }

    /// <summary>Whether the ledger has this request's result under its key, so that it will cost nothing.</summary>
    /// <remarks>With a key or without, it throws if a server's table would not admit the request.</remarks>
    public bool HasStored(Request request) =>
        _workspace.Run("Measuring", connection => Registry.Find(connection)!.HasStored(request));

    /// <summary>What the ledger should keep of rows that a monitor's run gave for this request.</summary>
    public StoredResult ToStore(Request request, IReadOnlyList<GateResult> rows) =>
        _workspace.Run("Measuring", connection => Registry.Find(connection)!.ToStore(request, rows));

    public void Dispose() => _workspace.Dispose();

    /// <summary>Whoever gives a call's options is the curator, and there is no analyst's SQL to limit.</summary>
    private static WorkspacePlan AsCuratorsOwn(WorkspacePlan plan, MeasureCall call) =>
        plan.WithPeople(call.TableName, call.Options) with
        {
            IsForItsCurator = true,
            AllowsCustomMaxSat = true,
            MinimumCharge = 0,
        };

    private static bool IsOfRates(Request request) => request.Function == RateFunction.GroupRates.Name
        || (request.Function == GateFunctions.Gate.Name
            && RateMeasure.Find(request.Arguments.Get(MeasureParameters.Measure)) is not null);

    private static Problem AsError(Problem warning, FairnessRule? rule)
    {
        var strict = new Mention("strict", "true");
        var lenient = new Mention("strict", "false");
        Phrase why = rule is null
            ? (Phrase)$"With {strict} it is an error, and nothing was spent."
            : (Phrase)$"A rule makes it an error unless you give {lenient}. Nothing was spent.";
        string stop = warning.Remedy?.EndsWith('.') is true ? "" : ".";
        Phrase remedy = warning.RemedyPhrase is null ? why : (Phrase)$"{warning.RemedyPhrase}{stop} {why}";
        return new(warning) { Severity = Severity.Error, RemedyPhrase = remedy };
    }

    /// <summary>Holds back the warnings of reading, since a strict call makes errors of them.</summary>
    private Workspace Open(WorkspacePlan plan, ColumnUse use, BudgetLedger? ledger)
    {
        bool isOpening = true;
        void Hear(Problem problem)
        {
            Action<Problem> take = isOpening && problem.Severity == Severity.Warning ? _ofReading.Add : _context.Notify;
            take(problem);
        }

        try
        {
            return new(plan, use, ledger, _context with { Notify = Hear });
        }
        catch
        {
            Tell(_ofReading);
            throw;
        }
        finally
        {
            isOpening = false;
        }
    }

    private void Tell(IEnumerable<Problem> warnings)
    {
        foreach (Problem warning in warnings)
        {
            _context.Notify(warning);
        }
    }

    private ExaminedCall Examined(MeasureCall call, Request request)
    {
        string? ValueFor(string column, string text) => _workspace.ValueForText(call.Source, column, text);

        return new(call.TableName, AsRead(request.Plan).WithValues(ValueFor))
        {
            IsGate = request.Function == GateFunctions.Gate.Name,
            Apart = IsOfRates(request) ? SetApart.Read(request.Arguments) : null,
            HasNoise = double.IsFinite(call.Epsilon),
            MinPeople = request.Arguments.Get(RateSettings.MinPeopleParameter),
            ProxyCandidates = call.ProxyCandidates,
            IsUntypedFile = _workspace.HasUntypedFile,
            HasExactLabels = _hasExactLabels,
        };
    }

    // A file that was grouped as it was read has a row for many people.
    private CountPlan AsRead(CountPlan plan) =>
        _workspace.CountColumn is string counts ? plan with { People = plan.People with { Weight = counts } } : plan;
}
