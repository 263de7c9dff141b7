using System.Numerics;
using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Measures;

/// <summary>The sum of the k largest |R|/n over rows, each row taking its cell's.</summary>
internal sealed class TopRows() : Measure("topk", "rows")
{
    public override MeasureOption Options => MeasureOption.K;

    public override BigInteger Statistic(CountTable counts, long k, Deadline deadline) =>
        LargestSum.OfResiduals(counts, k, byRow: true).Total();

    // Each row that stays moves by at most 1. The replaced row takes another cell's |R|, anywhere
    // from 0 to n/4. Each of the k terms is rounded up by under a step.
    public override BigInteger Sensitivity(PublicFacts facts)
    {
        BigInteger rowsThatStay = Grid.Rows(facts.K);
        BigInteger replacedRow = Grid.Rows(facts.RowCount) / 4;
        long rounding = facts.K;
        return rowsThatStay + replacedRow + rounding;
    }

    public override double Maximum(PublicFacts facts) => facts.K / 4.0;
}
