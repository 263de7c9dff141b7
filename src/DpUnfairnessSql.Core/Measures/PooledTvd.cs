using System.Numerics;
using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Measures;

/// <summary>
/// 2T², where T = Σ|R|/2n is the total variation distance from independence. The noise goes on T.
/// </summary>
internal sealed class PooledTvd() : Measure("tvd", "pooled")
{
    public override Func<Fraction, Fraction> Transform { get; } = distance => 2 * distance * distance;

    public override BigInteger Statistic(CountTable counts, long k, Deadline deadline)
    {
        UInt128 sum = 0;
        foreach (Stratum stratum in counts)
        {
            sum += Grid.Ceiling(stratum.ScaledExcess(), stratum.Total);
        }

        return sum;
    }

    // Half of ‖ΔR‖₁, and a step of rounding for each of the two strata that can change.
    public override BigInteger Sensitivity(PublicFacts facts) =>
        Grid.Rows(facts.IsConditional ? 4 : 3) + 2;

    // An added row moves ‖R‖₁ by under 4, and changes one stratum's rounding.
    public override BigInteger? SensitivityToAdding(long rows, PublicFacts facts) => 2 * rows * (Grid.Rows(2) + 1);

    public override double Maximum(PublicFacts facts) => 1;
}
