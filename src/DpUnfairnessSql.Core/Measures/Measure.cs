using System.Numerics;
using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Measures;

[Flags]
internal enum MeasureOption
{
    None = 0,
    K = 1,
    ChunkSize = 2,
    Timeout = 4,
}

/// <summary>All that a bound may depend on. None of it is private.</summary>
internal readonly record struct PublicFacts(long RowCount, bool IsConditional, long K)
{
    /// <summary>Whether the arguments alone give the outcome two labels.</summary>
    public bool HasTwoOutcomes { get; init; }

    /// <summary>
    /// Where the size is private: the most rows, or units, that one person adds. <see cref="RowCount"/> is then only
    /// a bound on all segments together.
    /// </summary>
    public long? UnitsOfPerson { get; init; }
}

/// <summary>One method of one measure. Its statistic is in rows, as <see cref="Grid"/> steps.</summary>
/// <remarks>
/// Neighbouring tables have the same n and differ in one row. Most bounds rest on one fact about the residuals R.
/// Adding a row to a stratum changes R by m/(m+1) times the outer product of two differences of distributions:
/// by under 4 in L1 norm, and under 1 in any cell. A replacement is a removal and an addition, so ‖ΔR‖₁ ≤ 8.
/// When both fall in one stratum, as they must without admissible columns, the product of the totals cancels
/// and ‖ΔR‖₁ ≤ 6. Either way no cell moves by more than 1, and at most two strata change.
/// </remarks>
internal abstract class Measure(string name, string method)
{
    public string Name { get; } = name;

    public string Method { get; } = method;

    public virtual MeasureOption Options => MeasureOption.None;

    /// <summary>Whether users see the statistic divided by n.</summary>
    public virtual bool IsShareOfRows => true;

    /// <summary>What users see of the noisy statistic, if not the statistic itself. It must be increasing.</summary>
    public virtual Func<Fraction, Fraction>? Transform => null;

    /// <summary>Why this method may fail, and what to do then. It must not depend on the data.</summary>
    public virtual string? Caveat => null;

    public abstract BigInteger Statistic(CountTable counts, long k, Deadline deadline);

    /// <summary>The most that <see cref="Statistic"/>, rounding included, differs between neighbours.</summary>
    public abstract BigInteger Sensitivity(PublicFacts facts);

    /// <summary>
    /// Where the size is private: twice the most that adding this many rows moves <see cref="Statistic"/>, summed over
    /// segments, with rounding. The rows can be added one at a time, so their moves add up. Null if there is no bound.
    /// </summary>
    public virtual BigInteger? SensitivityToAdding(long rows, PublicFacts facts) => null;

    /// <summary>The sensitivity that holds for these facts.</summary>
    public BigInteger SensitivityFor(PublicFacts facts) =>
        facts.UnitsOfPerson is long units ? SensitivityToAdding(units, facts)!.Value : Sensitivity(facts);

    /// <summary>The top of the statistic's range, as users see it before <see cref="Transform"/>.</summary>
    public abstract double Maximum(PublicFacts facts);
}
