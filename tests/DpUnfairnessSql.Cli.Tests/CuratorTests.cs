using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

public sealed class CuratorTests : IDisposable
{
    private const string SteeredMaxSat =
        "FROM repair_unfairness('t', 'pay', 'sex', NULL, 1, method := 'maxsat', bins := {pay: 50})";

    private readonly TempFolder _folder = new();
    private readonly string[] _guarded;

    public CuratorTests()
    {
        var rows = Enumerable.Range(0, 200).Select(row => $"{row % 100},f,{row - 1}\n");
        string file = _folder.Write("t.csv", "pay,sex,n\n" + string.Concat(rows));
        _guarded = ["--guarded", "--budget", "1000", "--table", $"t={file}"];
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    [Trait("Speed", "Slow")]
    public void The_curators_bins_label_the_cells()
    {
        const string Sql = "FROM unfairness_cells('t', 'pay', 'sex', NULL, 99)";
        var rows = Json(["query", Sql, "--bin", "T.pay=50", .. _guarded]);
        Assert.Equal(["[0, 50)", "[50, 100)"], rows.Select(row => row.GetProperty("protected").GetString()).Order());
    }

    [Fact]
    public void Bins_name_their_table() =>
        Run(["query", "SELECT 1", "--bin", "pay=50", .. _guarded]).Refused(2, "is not TABLE.COLUMN");

    [Fact]
    [Trait("Speed", "Slow")]
    public void The_option_that_the_refusal_names_allows_steered_maxsat()
    {
        Run(["query", SteeredMaxSat, .. _guarded]).Refused(2, "--allow-custom-maxsat");
        Run(["query", SteeredMaxSat, "--allow-custom-maxsat", .. _guarded]).Succeeded();
    }

    [Fact]
    public void The_curator_sets_the_minimum_charge()
    {
        const string Sql = "FROM mi_unfairness('t', 'pay', 'sex', NULL, 0.1)";
        var rows = Json(["query", Sql, "--min-charge", "7", .. _guarded]);
        Assert.Equal(7, rows[0].Number("epsilon"));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_guarded_audit_spends_what_it_names_and_may_use_bins_with_maxsat()
    {
        string[] audit = ["audit", "t", "--criterion", "pay ~ sex", "--epsilon", "0.1", "--measure", "repair"];
        var rows = Json([.. audit, "--method", "maxsat", "--bin", "pay=50", .. _guarded]);
        Assert.Equal(0.1, rows[0].Number("epsilon"));
    }

    [Fact]
    public void A_guarded_run_does_not_say_what_is_wrong_with_a_weight()
    {
        var outcome = Run(["query", "SELECT 1", "--weight", "t=n", .. _guarded]);
        outcome.Refused(2, "without --guarded");
        Assert.DoesNotContain("negative", outcome.Errors);
    }

    [Fact]
    public void An_owner_hears_of_a_large_delta_on_standard_error()
    {
        var outcome = Run("query", "FROM unfairness_cells('adult', 'sex', 'income', NULL, 1, delta := 1e-6)");
        Assert.Contains("warning: delta 1E-06 is large for 48842 rows", outcome.Succeeded().Errors);
    }
}
