namespace DpUnfairnessSql.Tests;

public sealed class BadPrivateSizeTests : IDisposable
{
    private readonly Parties _parties = new(Loans.Table);

    public void Dispose() => _parties.Dispose();

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("tvd", "filter := {nope: 1}", "filter: ")]
    [InlineData("tvd", "filter := 'score > 3'", "filter: ")]
    [InlineData("tvd", "filter := {score: 'high'}", "filter: ")]
    [InlineData("tvd", "filter := {region: {'from': 3}}", "filter: ")]
    [InlineData("tvd", "per := 'nope'", "per: ")]
    [InlineData("tvd", "per := ['region', NULL]", "per: ")]
    [InlineData("tvd", "per := 'sex'", "per: ")]
    [InlineData("tvd", "per := ['region', 'REGION']", "per: ")]
    [InlineData("tvd", "per := ['loan', 'score'], labels := {loan: range(200), score: range(200)}", "per: ")]
    [InlineData("tvd", "person := 'nope'", "person: ")]
    [InlineData("tvd", "person := 'sex'", "person: ")]
    [InlineData("tvd", "person := 'customer', per := 'customer'", "person: ")]
    [InlineData("tvd", "person := 'customer', weight := 'w'", "person: ")]
    [InlineData("tvd", "person := []", "person: ")]
    [InlineData("tvd", "person := ['customer', NULL]", "person: ")]
    [InlineData("tvd", "person := ['customer', 'nope']", "person: ")]
    [InlineData("tvd", "person := ['customer', 'CUSTOMER']", "person: ")]
    [InlineData("tvd", "person := ['customer', 'sex']", "person: ")]
    [InlineData("tvd", "person := ['customer', 'job'], per := 'customer'", "person: ")]
    [InlineData("tvd", "person := ['customer', 'job'], bins := {job: 2}", "bins: ")]
    [InlineData("tvd", "max_weight := 5", "max_weight: ")]
    [InlineData("tvd", "weight := 'w', max_weight := 0", "max_weight: ")]
    [InlineData("tvd", "weight := 'w', max_weight := -1", "max_weight: ")]
    [InlineData("tvd", "weight := 'w', max_weight := 'nan'", "max_weight: ")]
    [InlineData("tvd", "weight := 'w', max_weight := 'inf'", "max_weight: ")]
    [InlineData("tvd", "private_size := 'perhaps'", "private_size: ")]
    [InlineData("repair", "private_size := true, method := 'maxsat', chunk_size := 10", "chunk_size: ")]
    [InlineData("repair", "private_size := true, method := 'maxsat_distinct'", "method: ")]
    [InlineData("topk", "per := 'region', method := 'rows'", "method: ")]
    public void A_bad_argument_is_named_and_costs_nothing(string function, string arguments, string blame)
    {
        string call = $"FROM {Loans.Call(function, "t", "1", arguments)}";
        Assert.All(_parties.Both, party => Assert.Contains($"Error: {blame}", party.Error(call)));
        Assert.Empty(_parties.Owner.PrivacyLedger());
    }

    [Fact]
    public void Fractional_weights_ask_for_max_weight_and_are_charged_since_rows_decide_it()
    {
        Assert.Contains("max_weight", _parties.Owner.Error($"FROM {Loans.Call("tvd", "t", "1", "weight := 'w'")}"));
        Assert.Equal(1, _parties.Owner.Spent());
    }

    [Theory]
    [InlineData("-0.5")]
    [InlineData("NULL")]
    [InlineData("'nan'")]
    public void A_bad_survey_weight_is_refused_and_charged(string weight)
    {
        _parties.Owner.Run($"UPDATE t SET w = {weight} WHERE loan = 7");
        string call = Loans.Call("tvd", "t", "1", "weight := 'w', max_weight := 5");
        Assert.Contains("Error: weight: ", _parties.Owner.Error($"FROM {call}"));
        Assert.Equal(1, _parties.Owner.Spent());
    }
}
