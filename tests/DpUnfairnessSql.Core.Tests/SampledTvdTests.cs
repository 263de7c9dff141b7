using Xunit.Abstractions;

namespace DpUnfairnessSql.Core.Tests;

public class SampledTvdTests(ITestOutputHelper output)
{
    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(double.PositiveInfinity, 1)]
    [InlineData(double.PositiveInfinity, 300)]
    [InlineData(1, 1)]
    [InlineData(1, 300)]
    public void The_interval_covers_the_process(double epsilon, int mostStrata)
    {
        const int Trials = 400;
        var random = new Random(7);
        double[] dependences = [0, 0.1, 0.5, 1];
        bool Misses(int seed)
        {
            int rows = (int)(50 * Math.Pow(400, random.NextDouble()));
            int strata = (int)Math.Pow(mostStrata, random.NextDouble());
            var (table, tvd) = Processes.Any(random, rows, strata, dependences[seed % dependences.Length]);
            var result = Call.SampledTvd(table, epsilon).Row<MeasureResult>(seed);
            return tvd < result.CiLow || tvd > result.CiHigh;
        }

        int misses = Enumerable.Range(0, Trials).Count(Misses);

        output.WriteLine($"{misses} of {Trials} processes were missed");
        Assert.InRange(misses, 0, 0.05 * Trials);
    }

    [Theory]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void A_sparse_table_from_a_fair_process_fails_only_without_sampling(bool sampling, bool fails)
    {
        var (table, _) = Processes.Any(new Random(8), rows: 1000, strata: 50, dependence: 0);

        var gate = Gate(table).Sampling(sampling).Row<GateResult>();

        Assert.Equal(fails, gate.Verdict == Verdict.Fail);
    }

    [Theory]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void A_unique_admissible_column_earns_a_pass_only_without_sampling(bool sampling, bool passes)
    {
        var table = new long[2000, 2, 2];
        for (int person = 0; person < 2000; person++)
        {
            table[person, person % 2, person % 2] = 1;
        }

        Assert.Equal(passes, Gate(table).Sampling(sampling).Row<GateResult>().Passed);
    }

    private static Call Gate(long[,,] table) => new Call("fairness_gate", table, 1).With("threshold", 0.00125);
}
