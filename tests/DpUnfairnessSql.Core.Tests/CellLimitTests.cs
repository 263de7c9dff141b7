using DpUnfairnessSql.Budget;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Releases;
using static DpUnfairnessSql.Core.Tests.Tables;

namespace DpUnfairnessSql.Core.Tests;

/// <summary>An analyst's cell limit, tested with a hundredth of a call's epsilon.</summary>
public class CellLimitTests
{
    private const int Limit = 4;

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(100, false)]
    [InlineData(200, true)]
    public void A_refusal_loses_a_hundredth_of_epsilon_and_half_its_noise_is_caught(double epsilon, bool isCaught)
    {
        // The noisy limit is centred on the limit plus its margin, where a refusal is most telling.
        int centre = Limit + (int)Math.Ceiling(100 / epsilon * Math.Log(1e9));
        double loss = PrivacyLoss.LowerBound(Refusals(centre + 1, epsilon), Refusals(centre, epsilon));
        Assert.InRange(loss, 0.8, 2);
        Assert.Equal(isCaught, loss > 1);
    }

    [Theory]
    [InlineData(100, 1)]
    [InlineData(101, 0.99)]
    public void The_test_is_paid_for_only_by_a_table_with_more_rows_than_the_limit(long rows, double epsilonLeft)
    {
        var request = RequestFor("repair_unfairness", new() { ["epsilon"] = "10" });
        request = request with { Plan = request.Plan with { MaxCells = 100 } };
        long[,,] table = { { { 50, 0 }, { 0, rows - 50 } } };
        var row = AnalystsPath().Release<MeasureResult>(request, Cells(table))[0];
        Expected.Close(4 * Math.Log(20) / (10 * epsilonLeft), row.CiHigh - row.Value);
    }

    private static ReleasePath AnalystsPath() =>
        SeededPath(1) with { Safeguards = new AnalystSafeguards(new MemoryBudget(), minimumCharge: 0) };

    private static int Refusals(int cells, double epsilon)
    {
        var request = RequestFor("mi_unfairness", new() { ["epsilon"] = epsilon.ToText() });
        request = request with { Plan = request.Plan with { MaxCells = Limit } };
        var counts = new CellList();
        counts.Cells.AddRange(Enumerable.Range(0, cells).Select(label => new Cell(0, 0, label, 5)));
        var path = AnalystsPath();
        return Enumerable.Range(0, PrivacyLoss.Draws)
            .Count(_ => Record.Exception(() => path.Release<MeasureResult>(request, counts)) is UnfairnessException);
    }
}
