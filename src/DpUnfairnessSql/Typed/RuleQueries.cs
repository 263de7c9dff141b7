using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Typed;
using DuckDB.NET.Data;

namespace DpUnfairnessSql;

/// <summary>Gates by a <see cref="FairnessRule"/>.</summary>
public static class RuleQueries
{
    /// <summary>Judges a criterion by a named rule.</summary>
    public static GateResult CheckRule(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        FairnessRule rule,
        MeasureOptions options) =>
        CallOf(source, criterion, epsilon, rule, options).Row<GateResult>(connection);

    /// <inheritdoc cref="CheckRule"/>
    public static Task<GateResult> CheckRuleAsync(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        FairnessRule rule,
        MeasureOptions options,
        CancellationToken cancellationToken = default) => Task.Run(
            () => CallOf(source, criterion, epsilon, rule, options).Row<GateResult>(connection, cancellationToken),
            cancellationToken);

    /// <summary>Judges each segment of <see cref="MeasureOptions.Per"/> by a named rule.</summary>
    public static IReadOnlyList<GateResult> CheckRulePerSegment(
        this DuckDBConnection connection,
        string source,
        Criterion criterion,
        double epsilon,
        FairnessRule rule,
        MeasureOptions options) =>
        CallOf(source, criterion, epsilon, rule, options).Rows<GateResult>(connection);

    private static TypedCall CallOf(
        string source, Criterion criterion, double epsilon, FairnessRule rule, MeasureOptions options)
    {
        (Criterion judged, MeasureOptions ofGate) = rule.Gate(criterion, options);
        return TypedCall.Of(GateFunctions.Gate, source, judged, epsilon, rule.Threshold, ofGate);
    }
}
