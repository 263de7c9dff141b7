using System.ComponentModel;
using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Typed;

namespace DpUnfairnessSql;

/// <summary>What a gate would cost, from its arguments alone.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class GateCost
{
    /// <summary>The delta that <c>fairness_gate</c> would spend beside its epsilon.</summary>
    /// <exception cref="UnfairnessException">The gate would refuse these arguments, whatever its source.</exception>
    public static double Delta(Criterion criterion, double epsilon, double threshold, MeasureOptions options) =>
        TypedCall.Of(GateFunctions.Gate, "source", criterion, epsilon, threshold, options).Request.Cost.Delta;
}
