using DpUnfairnessSql.Budget;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Releases;

internal readonly record struct PrivacyCost(Epsilon Epsilon, double Delta = 0);

/// <summary>A checked call. Everything in it is public.</summary>
internal sealed record Request(
    string Function, SourceName Source, CountPlan Plan, Mechanism Mechanism, PrivacyCost Cost, ResultShape Shape)
{
    /// <summary>The arguments that were given, as JSON, for the ledger.</summary>
    public string? Arguments { get; init; }

    /// <summary>Counts the whole source's people if that number is public, though the call's own size may not be.</summary>
    public Func<long?> PublicSize { get; init; } = () => null;

    /// <summary>The columns that this call returns.</summary>
    public IReadOnlyList<ResultColumn> Columns =>
        [.. Shape.Columns.Where(column => !column.IsOptional || Mechanism.ExtraColumns.Contains(column))];

    public Charge ChargeOf(PrivacyCost cost)
    {
        string criteria = CriterionText.Format(Mechanism.Criteria);
        return new(Function, Source.Text, criteria, cost.Epsilon.Whole, ExactDecimal.Of(cost.Delta))
        {
            Arguments = Arguments,
        };
    }
}
