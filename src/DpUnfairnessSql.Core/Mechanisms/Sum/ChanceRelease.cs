using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Measures;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Statistics;

namespace DpUnfairnessSql.Mechanisms.Sum;

/// <summary>Pooled tvd with <c>sampling</c>: its interval covers the process that drew the rows.</summary>
/// <remarks>
/// It releases U = n·T, its mean C under shuffling, and the number of strata S. Each takes noise for the sum of their
/// sensitivities, which bounds their L1 change. Chance lifts U by about C at most, and strata of few rows hide at
/// most one row of it each, so the process's T lies between (U − C)/n and (U + S)/n, give or take sampling error.
/// </remarks>
internal sealed class ChanceRelease(
    MeasureSettings settings, PrivateCounts counts, RandomBits random, Deadline deadline)
{
    // An added row moves C by -1 to +3. Two neighbours are one table plus either of two rows, or with a private
    // size differ by two such moves. The rounding is linear in n, so one bound covers all segments.
    public static BigInteger SensitivityOfChance(PublicFacts facts) =>
        Grid.Rows(facts.UnitsOfPerson is null ? 4 : 6) + (2 * ShuffledMean.RoundingError(facts.RowCount));

    // An added row opens one stratum or none. Without admissible columns, S is taken as 1.
    public static BigInteger SensitivityOfStrata(PublicFacts facts) =>
        facts.IsConditional ? Grid.Rows(facts.UnitsOfPerson is null ? 1 : 2) : 0;

    public MeasureResult Release(Measure tvd, Criterion criterion, Epsilon epsilon)
    {
        PublicFacts facts = settings.FactsOf(criterion, counts);
        CountTable table = counts.TableOf(new(criterion));
        BigInteger sensitivity = tvd.SensitivityFor(facts) + SensitivityOfChance(facts) + SensitivityOfStrata(facts);
        DiscreteLaplace noise = epsilon.NoiseFor(sensitivity);
        double Noisy(BigInteger statistic) => Grid.ToRows(statistic + noise.Sample(random));

        TableSize size = counts.Size;
        double miss = (1 - settings.Confidence) / (size.IsPrivate ? 2 : 1);
        int draws = facts.IsConditional ? 3 : 2;
        double radius = Grid.ToRows(noise.Radius(miss / draws));
        double excess = Noisy(tvd.Statistic(table, settings.K, deadline));
        double chance = Noisy(ShuffledMean.Statistic(table, deadline.Cancellation));
        double mostStrata = facts.IsConditional ? Noisy(Grid.Rows(table.OccupiedStrata)) + radius : 1;

        double fewestRows = size.Least(miss);
        double samplingError = Normal.Quantile((1 + settings.Confidence) / 2) / (2 * Math.Sqrt(fewestRows));
        double least = excess - radius - Math.Max(0, chance + radius);
        double most = excess + radius + Math.Max(1, mostStrata);
        double Shown(double distance) => tvd.Transform!(Fraction.Of(Math.Clamp(distance, 0, 1))).ToDouble();

        return new MeasureResult
        {
            Measure = tvd.Name,
            Method = tvd.Method,
            Criterion = criterion.ToString(),
            Value = Shown(excess / size.Divisor),
            CiLow = Shown((least / size.Most(miss)) - samplingError),
            CiHigh = Shown(fewestRows > 0 ? (most / fewestRows) + samplingError : 1),
            Epsilon = epsilon.Value,
            Sensitivity = Grid.ToRows(sensitivity) / size.Divisor,
            RowCount = size.RowCount,
            Chance = Shown(chance / size.Divisor),
        };
    }
}
