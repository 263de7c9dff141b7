using System.Collections.Concurrent;

namespace DpUnfairnessSql.Noise;

/// <summary>Fieller's interval for a rate, from two noisy counts.</summary>
/// <remarks>
/// A true rate r makes (1 − r)·favored − r·others zero, so on the noisy counts that sum is (1 − r)X − rY for their
/// noises X and Y. The interval holds each r at which the sum is within its one-sided bound. That bound is convex in
/// r, so it is worked out at a few rates and joined by straight lines.
/// </remarks>
internal sealed class RateBounds
{
    private const int Pieces = 20;
    private const int MostKept = 1000;

    // From this scale, a whole unit is a cheap allowance for the noise being discrete.
    private const double FineScale = 40;

    // Each segment of a call would otherwise work out the same bounds.
    private static readonly ConcurrentDictionary<(double, Draws, double), RateBounds> Known = new();

    private readonly double[] _bounds;

    private RateBounds(double scale, Draws draws, double miss)
    {
        double Continuous(double rate) => scale * LaplaceSum.Bound(1 - rate, rate, draws, miss);

        if (draws != Draws.One)
        {
            // Each draw is within a unit of a continuous one.
            int units = Math.Max(draws.Favored, draws.Others);
            _bounds = [.. Enumerable.Range(0, Pieces + 1).Select(node => Continuous(RateAt(node)) + units)];
            return;
        }

        // X and Y are alike, so the upper half of the rates mirrors the lower.
        double[] half = [.. Enumerable.Range(0, (Pieces / 2) + 1).Select(node => Continuous(RateAt(node)))];
        double[] slack = [.. Enumerable.Range(0, Pieces / 2).Select(piece => Slack(scale, miss, piece, half))];
        double WithSlack(double bound, int node) =>
            bound + Math.Max(slack.ElementAtOrDefault(node - 1), slack.ElementAtOrDefault(node));

        double[] lower = [.. half.Select(WithSlack)];
        _bounds = [.. lower, .. Enumerable.Reverse(lower).Skip(1)];
    }

    /// <param name="scale">That of each noise.</param>
    /// <param name="draws">How many noises each count holds.</param>
    /// <param name="miss">How often each end may miss the rate.</param>
    public static RateBounds For(double scale, Draws draws, double miss)
    {
        if (Known.Count > MostKept)
        {
            Known.Clear();
        }

        return Known.GetOrAdd((scale, draws, miss), _ => new(scale, draws, miss));
    }

    /// <summary>The hull of the rates that the counts allow, or all rates if they allow none.</summary>
    public (double Low, double High) Interval(double favored, double others)
    {
        (double low, double high) = (1, 0);
        for (int piece = 0; piece < Pieces; piece++)
        {
            double Sum(int node) => favored - (RateAt(node) * (favored + others));

            (double From, double To) under = NotOver(Sum(piece) - _bounds[piece], Sum(piece + 1) - _bounds[piece + 1]);
            (double From, double To) over = NotOver(-Sum(piece) - _bounds[piece], -Sum(piece + 1) - _bounds[piece + 1]);
            (double from, double to) = (Math.Max(under.From, over.From), Math.Min(under.To, over.To));
            if (from <= to)
            {
                (low, high) = (Math.Min(low, (piece + from) / Pieces), (piece + to) / Pieces);
            }
        }

        return low <= high ? (low, high) : (0, 1);
    }

    private static double RateAt(int node) => (double)node / Pieces;

    /// <summary>The part of the way from one value to another on which a straight line is not over zero.</summary>
    private static (double From, double To) NotOver(double start, double end) => (start <= 0, end <= 0) switch
    {
        (true, true) => (0, 1),
        (true, false) => (0, start / (start - end)),
        (false, true) => (start / (start - end), 1),
        _ => (1, 0),
    };

    /// <summary>What a piece's bounds need beyond those of continuous noise, which is within a unit of ours.</summary>
    private static double Slack(double scale, double miss, int piece, double[] bounds)
    {
        const double Step = 1.0 / 16;
        if (scale >= FineScale)
        {
            return 1;
        }

        double slack = 0;
        while (slack < 1 && ChanceOver(scale, miss, piece, bounds[piece] + slack, bounds[piece + 1] + slack) > miss)
        {
            slack += Step;
        }

        return slack;
    }

    /// <summary>The chance that the sum passes its line anywhere on a piece, which it then does at an end.</summary>
    private static double ChanceOver(double scale, double miss, int piece, double atStart, double atEnd)
    {
        double ratio = Math.Exp(-1 / scale);
        double Over(double x) => x >= 0
            ? Math.Pow(ratio, Math.Floor(x) + 1) / (1 + ratio)
            : 1 - (Math.Pow(ratio, -Math.Floor(x)) / (1 + ratio));
        static double MostX(double bound, double rate, int y) => (bound + (rate * y)) / (1 - rate);

        int reach = (int)Math.Ceiling(scale * Math.Log(1000 / miss));
        double chance = 2 * Over(reach);
        for (int y = -reach; y <= reach; y++)
        {
            double mostX = Math.Min(MostX(atStart, RateAt(piece), y), MostX(atEnd, RateAt(piece + 1), y));
            chance += (1 - ratio) / (1 + ratio) * Math.Pow(ratio, Math.Abs(y)) * Over(mostX);
        }

        return chance;
    }
}
