using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Measures;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Releases;

/// <summary>Puts noise on a request's statistics. All that follows a draw uses only that draw and public facts.</summary>
internal sealed class MeasureRelease(Request request, IReadOnlyList<CellList> tallies, RandomBits random, Deadline deadline)
{
    private readonly Dictionary<Tally, CountTable> _tables = request.Tallies.Zip(tallies).ToDictionary(pair => pair.First, pair => new CountTable(pair.Second));

    public MeasureResult Sum() => Release(request.Measures[0], request.Criteria, request.Epsilon);

    public IReadOnlyList<MeasureResult> EachOnItsOwn()
    {
        Epsilon share = request.Epsilon.Split(request.Criteria.Count * request.Measures.Count);
        return [.. request.Criteria.SelectMany(criterion => request.Measures.Select(measure => Release(measure, [criterion], share)))];
    }

    private MeasureResult Release(Measure measure, IReadOnlyList<Criterion> criteria, Epsilon epsilon)
    {
        long rowCount = _tables.Values.First().RowCount;
        (BigInteger Statistic, double Maximum)[] parts = new (BigInteger, double)[criteria.Count];
        BigInteger sensitivity = 0;
        foreach ((int index, Criterion criterion) in criteria.Index())
        {
            var facts = new PublicFacts(rowCount, criterion.IsConditional, request.K);
            parts[index] = (measure.Statistic(_tables[request.TallyFor(criterion, measure)], request.K, deadline), measure.Maximum(facts));

            // One replaced row can move every criterion's statistic at once.
            sensitivity += measure.Sensitivity(facts);
        }

        // A sum takes one draw. Statistics that are transformed before they are summed take one each, at the same
        // scale, since the summed sensitivity bounds the L1 change of them all. Their intervals share the miss rate.
        if (measure.Transform is null)
        {
            parts = [(parts.Aggregate(BigInteger.Zero, (sum, part) => sum + part.Statistic), parts.Sum(part => part.Maximum))];
        }

        DiscreteLaplace noise = epsilon.NoiseFor(sensitivity);
        BigInteger radius = noise.Radius((1 - request.Confidence) / parts.Length);
        (BigInteger Noisy, double Maximum)[] released = [.. parts.Select(part => (part.Statistic + noise.Sample(random), part.Maximum))];

        double Scaled(BigInteger steps) => Grid.ToRows(steps) / (measure.IsShareOfRows ? rowCount : 1);
        double Shown(BigInteger shift) => released
            .Select(part => Math.Clamp(Scaled(part.Noisy + shift), 0, part.Maximum))
            .Sum(clamped => measure.Transform?.Invoke(clamped) ?? clamped);

        return new MeasureResult
        {
            Measure = measure.Name,
            Method = measure.Method,
            Criterion = string.Join("; ", criteria),
            Value = Shown(0),
            CiLow = Shown(-radius),
            CiHigh = Shown(radius),
            Epsilon = epsilon.Value,
            Sensitivity = Scaled(sensitivity),
            RowCount = rowCount,
        };
    }
}
