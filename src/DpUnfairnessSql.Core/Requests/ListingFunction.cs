using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Requests;

/// <summary>The one declaration of a SQL function that has no parameters, and lists public facts.</summary>
internal sealed record ListingFunction(string Name, ResultShape Shape)
{
    public static ListingFunction Budget { get; } = new("privacy_budget", BudgetStatus.Shape);

    public static ListingFunction Ledger { get; } = new("privacy_ledger", LedgerEntry.Shape);

    public static ListingFunction Results { get; } = new("privacy_results", StoredResult.Shape);

    /// <summary>The scalar function that gives its macro the rows, as one list.</summary>
    public string Scalar => $"dpfair_{Shape.Name}";
}
