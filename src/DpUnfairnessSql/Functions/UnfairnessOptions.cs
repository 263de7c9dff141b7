using System.ComponentModel;

namespace DpUnfairnessSql;

/// <summary>The budget and limits of a database or a guarded session.</summary>
public sealed class UnfairnessOptions
{
    /// <summary>The ledger to charge. Without one, spending is tallied in memory and has no cap.</summary>
    public BudgetLedger? Ledger { get; init; }

    /// <summary>
    /// In a guarded session, the least epsilon that a call is charged, so that an analyst's calls are finite. The
    /// default is a thousandth of the ledger's cap.
    /// </summary>
    public double? MinimumCharge
    {
        get;
        init => field = value is null or (>= 0 and < double.PositiveInfinity)
            ? value
            : throw UnfairnessException.InArgument("min_charge", "must be a finite number of zero or more");
    }

    /// <summary>
    /// Hears the warnings for a table's owner, such as that a delta is too large. They may depend on the data. The
    /// default writes them to standard error.
    /// </summary>
    public Action<string> OnWarning { get; init; } = warning => Console.Error.WriteLine($"warning: {warning}");

    /// <summary>Hears the same warnings as data. If it is set, <see cref="OnWarning"/> is not called.</summary>
    public Action<Problem>? OnProblem { get; init; }

    /// <summary>
    /// For a program that reads files in its own way: from a call's <c>source</c>, the name of the table or view to
    /// read in its place, or null. It runs while the query is bound, so it must not use the connection.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Func<string, string?>? TableForSource { get; init; }

    /// <summary>
    /// For a program that tidies a source's values: from a source, a column and a text in a match or a label list,
    /// what that text would be as a value there, or null for a missing one. It too must not use the connection.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Func<string, string, string, string?>? ValueForText { get; init; }

    /// <summary>The most occupied cells that one criterion may have. The default is 10 million.</summary>
    public int MaxCells
    {
        get;
        init => field = value >= 1
            ? value
            : throw UnfairnessException.InArgument("max_cells", $"must be at least 1, not {value}");
    } = CountPlan.DefaultMaxCells;

    /// <summary>For a program that opens the sources itself: what a name stands for in this run.</summary>
    internal Func<SourceName, string>? OriginOf { get; init; }

    internal void Warn(Problem warning) => (OnProblem ?? (problem => OnWarning(problem.ToString())))(warning);
}
