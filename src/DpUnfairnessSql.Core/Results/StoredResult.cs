using DpUnfairnessSql.Results;

namespace DpUnfairnessSql;

/// <summary>What one call released, as its ledger file keeps it. Reading it again costs nothing.</summary>
public sealed record StoredResult : IResultRow
{
    /// <summary>When it was released, in UTC.</summary>
    public DateTime When { get; init; }

    /// <summary>The SQL function that released it.</summary>
    public string Function { get; init; } = "";

    /// <summary>The source as the call named it.</summary>
    public string Source { get; init; } = "";

    /// <summary>The call's criteria, joined by semicolons.</summary>
    public string Criterion { get; init; } = "";

    /// <summary>The call's <c>once</c>, if it had one.</summary>
    public string? Key { get; init; }

    /// <summary>
    /// A JSON array of rows, by SQL column name. JSON has no number for NaN, Infinity or -Infinity, so these are texts.
    /// </summary>
    public string Result { get; init; } = "[]";

    /// <summary>The call's arguments as JSON. Only <c>BudgetLedger.Results</c> gives them.</summary>
    public string? Arguments { get; init; }

    /// <summary>The name of a policy's check. Only <c>BudgetLedger.Results</c> gives it.</summary>
    public string? Name { get; init; }

    /// <summary>With a key: all that a later call must share with this one to be given its result.</summary>
    internal string? Identity { get; init; }

    internal static ResultShape Shape { get; } = new("result",
    [
        ResultColumn.Time("when"),
        ResultColumn.Text("function"),
        ResultColumn.Text("source"),
        ResultColumn.Text("criterion"),
        ResultColumn.Text("key"),
        ResultColumn.Text("result"),
    ]);

    object?[] IResultRow.Values() => [When, Function, Source, Criterion, Key, Result];
}
