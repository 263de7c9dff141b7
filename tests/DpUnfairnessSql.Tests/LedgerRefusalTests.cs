using DpUnfairnessSql.Budget;

namespace DpUnfairnessSql.Tests;

public sealed class LedgerRefusalTests : IDisposable
{
    private const string Cause = "the weight '-52000' is negative; \0 é 😀";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("file")]
    [InlineData("memory")]
    public void A_refusal_belongs_to_its_own_charge_among_equal_ones(string kind)
    {
        var ledger = Open(kind);
        ledger.Budget.Spend(Call("{}"));
        long second = ledger.Budget.Spend(Call("{}"));
        ledger.Budget.Spend(Call("{}"));

        ledger.Budget.Note(second, new(Refusal: Cause));

        Assert.Equal([null, Cause, null], ledger.Charges().Select(charge => charge.Refusal));
    }

    [Theory]
    [InlineData("file")]
    [InlineData("memory")]
    public void Charges_that_differ_only_in_their_arguments_each_keep_their_own(string kind)
    {
        var ledger = Open(kind);
        string[] arguments = ["""{"bins":[1]}""", null, """{"bins":[2]}"""];

        Array.ForEach(arguments, json => ledger.Budget.Spend(Call(json)));

        Assert.Equal(arguments, ledger.Charges().Select(charge => charge.Arguments));
    }

    [Fact]
    public void Equal_charges_in_memory_share_one_copy_of_their_arguments()
    {
        var ledger = Open("memory");

        ledger.Budget.Spend(Call(new string('1', 500)));
        ledger.Budget.Spend(Call(new string('1', 500)));

        Assert.Same(ledger.Charges()[0].Arguments, ledger.Charges()[1].Arguments);
    }

    [Fact]
    public void Sql_shows_neither_the_arguments_nor_the_refusal()
    {
        var ledger = Open("file");
        ledger.Budget.Note(ledger.Budget.Spend(Call("{}")), new(Refusal: Cause));
        using var db = Db.Open(options: new() { Ledger = ledger });

        var columns = db.Rows("DESCRIBE FROM privacy_ledger()").Select(row => row[0]);
        var typed = Assert.Single(db.PrivacyLedger());

        Assert.Equal(["when", "function", "source", "criterion", "epsilon", "delta"], columns);
        Assert.Equal((null, null), (typed.Arguments, typed.Refusal));
    }

    private static Charge Call(string arguments) =>
        new("tvd_unfairness", "people", "sex ~ hired", ExactDecimal.Of(0.1), ExactDecimal.Zero)
        {
            Arguments = arguments,
        };

    private BudgetLedger Open(string kind) =>
        kind == "file" ? BudgetLedger.OpenOrCreate(_folder["ledger"], 1) : BudgetLedger.InMemory(1);
}
