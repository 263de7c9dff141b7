using DpUnfairnessSql.Results;

namespace DpUnfairnessSql;

/// <summary>One charge, or one setting of the caps.</summary>
public sealed record LedgerEntry : IResultRow
{
    /// <summary>When it was recorded, in UTC.</summary>
    public DateTime When { get; init; }

    /// <summary>The SQL function that was charged, or <c>set_budget</c>.</summary>
    public string Function { get; init; } = "";

    /// <summary>The source as the call named it.</summary>
    public string? Source { get; init; }

    /// <summary>The call's criteria, joined by semicolons.</summary>
    public string? Criterion { get; init; }

    /// <summary>The epsilon charged, or the new cap on it.</summary>
    public double Epsilon { get; init; }

    /// <summary>The delta charged, or the new cap on it.</summary>
    public double Delta { get; init; }

    /// <summary>
    /// The call's arguments as JSON. Only <c>BudgetLedger.Charges</c> gives them, and a charge
    /// made under ledger format 1 has none.
    /// </summary>
    public string? Arguments { get; init; }

    /// <summary>
    /// Why the call was refused after its charge, if the data was the cause. It may quote private
    /// values, so only <c>BudgetLedger.Charges</c> gives it.
    /// </summary>
    public string? Refusal { get; init; }

    /// <summary>
    /// If an analyst's call outlasted the slot that hides its time: the seconds that its statistics took. Only
    /// <c>BudgetLedger.Charges</c> gives it.
    /// </summary>
    public double? OverrunSeconds { get; init; }

    // Analysts can read these columns, so the arguments and the notes are not among them.
    internal static ResultShape Shape { get; } = new("charge",
    [
        ResultColumn.Time("when"),
        ResultColumn.Text("function"),
        ResultColumn.Text("source"),
        ResultColumn.Text("criterion"),
        ResultColumn.Real("epsilon"),
        ResultColumn.Real("delta"),
    ]);

    object?[] IResultRow.Values() => [When, Function, Source, Criterion, Epsilon, Delta];
}
