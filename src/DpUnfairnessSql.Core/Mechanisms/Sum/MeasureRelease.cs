using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Measures;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Mechanisms.Sum;

/// <summary>The Laplace mechanism on a measure's statistics.</summary>
/// <remarks>
/// One changed person can move every criterion's statistic at once, so the sum of their sensitivities bounds both the
/// change of their sum and the L1 change of them all. Noise at that scale over epsilon is thus epsilon-private, whether
/// it goes on the sum or on each. All that follows a draw uses only that draw, public facts and a released size.
/// </remarks>
internal sealed class MeasureRelease(MeasureSettings settings, PrivateCounts counts, Allowance allowance)
{
    private readonly Deadline _deadline = new(settings.TimeoutSeconds, allowance.Cancellation, allowance.Start);
    private readonly TableSize _size = counts.Size;

    public MeasureResult Sum(Measure measure, IReadOnlyList<Criterion> criteria, Epsilon epsilon)
    {
        if (settings.CoversProcess)
        {
            var chance = new ChanceRelease(settings, counts, allowance.Random, _deadline);
            return chance.Release(measure, criteria.Single(), epsilon);
        }

        Term[] terms = [.. criteria.Select(criterion => TermOf(measure, criterion))];
        Term total = terms.Aggregate((sum, term) => sum + term);

        // A share of a private size is its range over two intervals, which split the miss rate.
        double miss = (1 - settings.Confidence) / (_size.IsPrivate && measure.IsShareOfRows ? 2 : 1);
        Term[] drawn = counts.Sums is null
            ? WithNoise(measure, terms, epsilon, miss)
            : [.. terms.Zip(criteria, (term, criterion) => OfSnapshot(term, measure, criterion, miss / terms.Length))];
        Term[] noisy = measure.Transform is null ? [drawn.Aggregate((sum, term) => sum + term)] : drawn;
        return new MeasureResult
        {
            Measure = measure.Name,
            Method = measure.Method,
            Criterion = CriterionText.Format(criteria),
            Value = ValueOf(measure, noisy, side: 0, _size.Divisor),
            CiLow = ValueOf(measure, noisy, side: -1, _size.Most(miss)),
            CiHigh = ValueOf(measure, noisy, side: 1, _size.Least(miss)),
            Epsilon = epsilon.Value,
            Sensitivity = InUsersUnits(measure, total.Sensitivity, _size.Divisor).ToDouble(),
            RowCount = _size.RowCount,
        };
    }

    private Term[] WithNoise(Measure measure, Term[] terms, Epsilon epsilon, double miss)
    {
        Term total = terms.Aggregate((sum, term) => sum + term);

        // Statistics that are transformed before they are summed take a draw each, and share the miss rate.
        Term[] exact = measure.Transform is null ? [total] : terms;
        DiscreteLaplace noise = epsilon.NoiseFor(total.Sensitivity);
        BigInteger radius = noise.Radius(miss / exact.Length);
        Term Noisy(Term term) =>
            term with { Statistic = term.Statistic + noise.Sample(allowance.Random), Radius = radius };
        return [.. exact.Select(Noisy)];
    }

    /// <summary>The true cells are reached by adding and removing as many units as the noise has in all.</summary>
    private Term OfSnapshot(Term term, Measure measure, Criterion criterion, double miss)
    {
        BigInteger TwoMoves(long units) =>
            units == 0 ? 0 : measure.SensitivityToAdding(units, settings.FactsOf(criterion, counts))!.Value;

        // Pooling can hide any unfairness among those pooled. To undo it, each is removed and added again.
        return term with
        {
            Radius = (TwoMoves(SnapshotDoubt.InAllCells(counts.Sums!, new(criterion), miss)) + 1) / 2,
            Unseen = TwoMoves(SnapshotDoubt.Pooled(counts, criterion)),
        };
    }

    private Term TermOf(Measure measure, Criterion criterion)
    {
        PublicFacts facts = settings.FactsOf(criterion, counts);
        CountTable table = counts.TableOf(settings.TallyFor(criterion, measure));
        BigInteger statistic = measure.Statistic(table, settings.K, _deadline);
        bool growsWithHiddenSize = _size.IsPrivate && !measure.IsShareOfRows;
        double maximum = growsWithHiddenSize ? double.PositiveInfinity : measure.Maximum(facts);
        return new(statistic, measure.SensitivityFor(facts), maximum, Radius: 0);
    }

    /// <summary>
    /// It is rounded once, at the end, so that a value which equals a threshold reads as that threshold.
    /// </summary>
    private double ValueOf(Measure measure, Term[] noisy, int side, double size)
    {
        Fraction sum = 0;
        foreach (Term term in noisy)
        {
            // A table that may be empty has shown nothing, and must not look fair for that.
            var maximum = Fraction.Of(term.Maximum);
            BigInteger steps = term.Statistic + (side * term.Radius) + (side > 0 ? term.Unseen : 0);
            Fraction shifted = size > 0 ? InUsersUnits(measure, steps, size) : maximum;
            Fraction clamped = Fraction.Min(Fraction.Max(shifted, 0), maximum);
            sum += measure.Transform?.Invoke(clamped) ?? clamped;
        }

        return sum.ToDouble();
    }

    private Fraction InUsersUnits(Measure measure, BigInteger steps, double size)
    {
        var rows = new Fraction(steps, Grid.Rows(1));
        People people = _size.People;
        return measure.IsShareOfRows
            ? rows / Fraction.Of(size)
            : rows * Fraction.Of(people.MaxWeight ?? 1) / people.Units;
    }

    /// <summary>One criterion's part of the sum.</summary>
    private readonly record struct Term(BigInteger Statistic, BigInteger Sensitivity, double Maximum, BigInteger Radius)
    {
        /// <summary>How much more the statistic may be, beyond its noise.</summary>
        public BigInteger Unseen { get; init; }

        public static Term operator +(Term left, Term right) => new(
            left.Statistic + right.Statistic,
            left.Sensitivity + right.Sensitivity,
            left.Maximum + right.Maximum,
            left.Radius + right.Radius)
        {
            Unseen = left.Unseen + right.Unseen,
        };
    }
}
