using MathNet.Numerics;

namespace DpUnfairnessSql.Experiments.Training;

/// <summary>
/// The privacy of repeated Gaussian sums over Poisson samples, for adding or removing one row.
/// The noise is a standard deviation, in units of one row's largest contribution.
/// </summary>
internal sealed record RenyiAccountant(double SamplingRate, int Steps)
{
    private const int HighestOrder = 256;

    /// <summary>The Rényi divergence of all the steps, which is the sum of theirs.</summary>
    public double Divergence(double noise, int order)
    {
        // At a whole order, one step's moment is a binomial sum.
        double LogTerm(int k)
        {
            double logWeight = SpecialFunctions.BinomialLn(order, k);
            double logSampled = k * Math.Log(SamplingRate);
            double logSkipped = k == order ? 0 : (order - k) * Math.Log(1 - SamplingRate);
            return logWeight + logSampled + logSkipped + (k * (k - 1) / (2 * noise * noise));
        }

        double[] logTerms = [.. Enumerable.Range(0, order + 1).Select(LogTerm)];
        double largest = logTerms.Max();
        double logMoment = largest + Math.Log(logTerms.Sum(term => Math.Exp(term - largest)));
        return Steps * logMoment / (order - 1);
    }

    /// <summary>Every order gives a valid epsilon, so the least of them holds.</summary>
    public double Epsilon(double noise, double delta)
    {
        double EpsilonAt(int order)
        {
            double conversion = Math.Log(1 - (1.0 / order)) - (Math.Log(delta * order) / (order - 1));
            return Divergence(noise, order) + conversion;
        }

        return Enumerable.Range(2, HighestOrder - 1).Min(EpsilonAt);
    }

    /// <summary>The least noise, in hundredths up to 100, that keeps within the budget.</summary>
    public double NoiseFor(double epsilon, double delta) => Enumerable.Range(1, 10_000)
        .Select(hundredths => hundredths / 100.0)
        .First(noise => Epsilon(noise, delta) <= epsilon);
}
