using DpUnfairnessSql.Budget;
using DpUnfairnessSql.Ledger;

namespace DpUnfairnessSql;

/// <summary>
/// A capped privacy budget and the record of its spending. Threads and processes can share one.
/// </summary>
public sealed class BudgetLedger
{
    /// <summary>Enough for a thousand calls of <c>unfairness_cells</c> at its default.</summary>
    internal const double DefaultDelta = 1e-6;

    internal BudgetLedger(IBudget budget) => Budget = budget;

    internal IBudget Budget { get; }

    /// <summary>Whether its file was missing, and so was made as it was opened.</summary>
    internal bool IsNew { get; private init; }

    /// <summary>Opens a ledger file that exists.</summary>
    /// <exception cref="UnfairnessException">The file is missing, damaged or of a newer format.</exception>
    public static BudgetLedger Open(string path) => new(new SqliteBudget(path));

    /// <summary>
    /// Opens a ledger file, or creates it with these caps. One that exists keeps its own caps.
    /// </summary>
    /// <exception cref="UnfairnessException">
    /// The file is damaged or of a newer format, or cannot be created.
    /// </exception>
    public static BudgetLedger OpenOrCreate(string path, double epsilon, double delta = DefaultDelta)
    {
        bool isMissing = !Path.Exists(path);
        SqliteBudget.CreateIfMissing(path, Caps.Of(epsilon, delta));
        return new(new SqliteBudget(path)) { IsNew = isMissing };
    }

    /// <summary>A budget that is forgotten when the process ends.</summary>
    public static BudgetLedger InMemory(double epsilon, double delta = DefaultDelta)
    {
        var ledger = new BudgetLedger(new MemoryBudget());
        ledger.SetBudget(epsilon, delta);
        return ledger;
    }

    /// <summary>The caps, the spending and what remains.</summary>
    public BudgetStatus Status() => Budget.Status();

    /// <summary>Every charge, oldest first.</summary>
    public IReadOnlyList<LedgerEntry> Charges() => Budget.Charges();

    /// <summary>Every result that was released, oldest first. Only a ledger file keeps them.</summary>
    public IReadOnlyList<StoredResult> Results() => Budget.Results?.All() ?? [];

    /// <summary>The live monitors, by name. One that is in the middle of a run is not among them.</summary>
    public IReadOnlyList<MonitorStatus> Monitors() => (Budget as SqliteBudget)?.Monitors.Live() ?? [];

    /// <summary>Every setting of the caps, oldest first.</summary>
    public IReadOnlyList<LedgerEntry> BudgetHistory() => Budget.CapHistory();

    /// <summary>
    /// Changes the caps on purpose, and records that. What was spent stays spent.
    /// A null keeps that cap.
    /// </summary>
    public void SetBudget(double? epsilon = null, double? delta = null) =>
        Budget.SetCaps(now => Caps.Of(epsilon ?? now.EpsilonTotal, delta ?? now.DeltaTotal));

    /// <summary>Starts a set of calls that this ledger will be charged for together, or not at all.</summary>
    public LedgerBatch BeginBatch() => new(Budget);

    /// <summary>
    /// A file if there is a path, a budget in memory if there is only a cap, and otherwise null.
    /// A missing file is created only if there is a cap on epsilon. One that exists keeps its caps.
    /// </summary>
    public static BudgetLedger? FromSettings(string? path, double? epsilon, double? delta)
    {
        if (epsilon is double epsilonCap)
        {
            double deltaCap = delta ?? DefaultDelta;
            return path is null
                ? InMemory(epsilonCap, deltaCap)
                : OpenOrCreate(path, epsilonCap, deltaCap);
        }

        if (path is not null)
        {
            return Open(path);
        }

        if (delta is not null)
        {
            throw UnfairnessException.InArgument("budget_delta", "needs a budget for epsilon too");
        }

        return null;
    }

    internal bool HasMonitor(MonitorTerms terms) => Budget is SqliteBudget file && file.Monitors.Has(terms);

    internal bool IsSameAs(BudgetLedger other) => Budget is SqliteBudget mine && other.Budget is SqliteBudget theirs
        ? mine.FullPath == theirs.FullPath
        : Budget == other.Budget;
}
