namespace DpUnfairnessSql.Core.Tests;

public class ExactVerdictTests
{
    private const double Exact = double.PositiveInfinity;

    [Fact]
    public void Every_table_at_four_fifths_passes()
    {
        for (long favored = 5; favored < 200; favored += 5)
        {
            long[,,] table = { { { 200 - (favored * 4 / 5), favored * 4 / 5 }, { 200 - favored, favored } } };

            var gate = Call.Gate(table, "impact_ratio", 0.8, Exact).Row<GateResult>();

            Assert.Equal((Verdict.Pass, 0.8), (gate.Verdict, gate.Value));
        }
    }

    [Fact]
    public void Every_gap_of_five_points_passes()
    {
        for (long favored = 1; favored < 95; favored++)
        {
            long[,,] table = { { { 100 - favored, favored }, { 95 - favored, favored + 5 } } };

            Assert.True(Call.Gate(table, "parity_gap", 0.05, Exact).Row<GateResult>().Passed);
        }
    }

    [Fact]
    public void A_ratio_that_only_rounds_to_the_threshold_fails_and_shows_why()
    {
        const long Size = 3_000_000_000;
        long[,,] table = { { { Size - 1_600_000_001, 1_600_000_001 }, { 999_999_999, 2_000_000_002 } } };

        var gate = Call.Gate(table, "impact_ratio", 0.8, Exact).Row<GateResult>();

        Assert.Equal(Verdict.Fail, gate.Verdict);
        Assert.Contains("0.79999999", gate.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("tvd", 0.02)]
    [InlineData("topk", 0.2)]
    [InlineData("repair", 125)]
    public void A_measure_at_its_threshold_passes(string measure, double threshold)
    {
        long[,,] table = { { { 400, 100 }, { 300, 200 } } };

        var gate = Call.Gate(table, measure, threshold, Exact).Row<GateResult>();

        Assert.Equal((Verdict.Pass, threshold), (gate.Verdict, gate.Value));
    }

    [Fact]
    public void A_repair_of_a_whole_number_of_rows_is_that_number()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            double rows = Tables.Exact("proportional", Tables.Random(random, strata: 2, size: 3, most: 60)).Value;

            Assert.False(rows != Math.Round(rows) && Math.Abs(rows - Math.Round(rows)) < 1e-11, $"{rows:R}");
        }
    }

    [Fact]
    public void A_fraction_becomes_the_nearest_double()
    {
        var random = new Random(1);
        System.Numerics.BigInteger large = System.Numerics.BigInteger.Pow(7, 40);
        for (int trial = 0; trial < 2000; trial++)
        {
            (long over, long under) =
                (random.NextInt64(-(1L << 52), 1L << 52), random.NextInt64(1, 1L << random.Next(2, 53)));

            Assert.Equal((double)over / under, new Fraction(over * large, under * large).ToDouble());
        }
    }

    [Theory]
    [InlineData(0.79996, "0.79996")]
    [InlineData(0.8, "0.8")]
    [InlineData(0.80004, "0.80004")]
    [InlineData(0.35966, "0.36")]
    public void A_figure_has_the_digits_that_show_its_side(double value, string text) =>
        Assert.Equal(text, value.Beside(0.8, digits: 3));
}
