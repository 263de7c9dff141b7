namespace DpUnfairnessSql.Cli.Tests.Policy;

public class BadPolicyTests : PolicyFolder
{
    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("treshold: 1", "Nearest: 'threshold'")]
    [InlineData("threshold: 2", "'threshold' is given twice")]
    [InlineData("bins: {sex: 1, SEX: 2}", "'SEX' is given twice")]
    [InlineData("confidence: high", "'high' is not a number")]
    [InlineData("confidence: 95", "confidence")]
    [InlineData("measure: tdv", "'tdv'")]
    [InlineData("k: 5", "k:")]
    [InlineData("sampling: yes", "'true' or 'false'")]
    [InlineData("inconclusive: pass", "'warn' or 'stop'")]
    [InlineData("epsilon: 0", "epsilon")]
    [InlineData("favorable:", "has no value")]
    [InlineData("favorable: !no", "tag")]
    [InlineData("favorable: >50K", "quotes")]
    [InlineData("favorable: yse", "'yse'")]
    [InlineData("favorable: {from: 9, below: 1}", "no value lies")]
    [InlineData("favorable: {above: 1}", "a match is")]
    [InlineData("favorable: &loop {not: *loop}", "*loop")]
    [InlineData("bins: {hired: -1}", "bins of 'hired'")]
    [InlineData("labels: {race: [a]}", "'race'")]
    [InlineData("filter: {rcae: a}", "'rcae'")]
    [InlineData("per: rcae", "'rcae'")]
    [InlineData("person: famly", "'famly'")]
    [InlineData("source: gone.csv", "gone.csv")]
    [InlineData("ledger: other", "at the top")]
    public void A_slip_in_the_last_check_names_its_line_and_costs_nothing(string slip, string mention)
    {
        string policy = $"{Top}checks:\n{Fair}- criterion: sex ~ hired\n  threshold: 0.1\n  {slip}\n";
        Check(policy).Refused(2, "p.yml, line 9: ", mention);
        Assert.Empty(Charges);
    }

    [Theory]
    [InlineData("favorable: yes", "name 'impact_ratio'")]
    [InlineData("measure: impact_ratio", "as in favorable: 'yes'")]
    public void Half_of_the_four_fifths_rule_is_refused(string half, string mention)
    {
        Check($"{Top}checks:\n- {{criterion: race ~ hired, threshold: 0.8, {half}}}").Refused(2, mention);
        Assert.Empty(Charges);
    }

    [Fact]
    public void An_unknown_column_names_the_criterions_line() =>
        Check($"{Top}checks:\n- threshold: 1\n  criterion: sx ~ hired").Refused(2, "line 7", "'sex'");

    [Theory]
    [InlineData("labels: {rcae: [a]}")]
    [InlineData("bins: {pay: 10}")]
    [InlineData("min_people: 10")]
    [InlineData("threshold: 1")]
    public void A_setting_that_no_check_uses_is_refused(string setting) =>
        Check($"{Top}{setting}\nchecks:\n{Fair}").Refused(2, "line 5", "no check uses");

    [Fact]
    public void One_favorable_does_not_serve_two_outcomes() =>
        Check($"{Top}favorable: yes\nchecks:\n{Fair}- {{criterion: sex ~ code, threshold: 1}}")
            .Refused(2, "line 5", "both 'hired' and 'code'");

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("", "empty")]
    [InlineData("- a", "keys and values")]
    [InlineData("source: people.csv", "no checks")]
    [InlineData("source: people.csv\nchecks: []", "no checks")]
    [InlineData("source: a\n---\nsource: b", "second document")]
    [InlineData("source: 'open\nchecks: [", "line ")]
    [InlineData("{[a]: b}", "a key must be a text")]
    [InlineData("source: people.csv\nchecks:\n" + Fair, "'epsilon' is missing")]
    [InlineData(Top + "checks:\n- {criterion: sex ~ hired}", "'threshold' is missing")]
    [InlineData(Top + "checks:\n- {criterion: sex ~ hired, threshold: 1, epsilon: 2}", "add up to more")]
    [InlineData(Top + "checks:\n- {criterion: sex ~ hired, threshold: 1, epsilon: 1}\n" + Fair, "leave nothing")]
    public void A_file_that_is_no_whole_policy_is_refused(string policy, string mention) =>
        Check(policy).Refused(2, "p.yml, line ", mention);

    [Theory]
    [InlineData("postgresql://me:hunter2@db.invalid/hr?table=t")]
    [InlineData("postgresql://me:a/hunter2@db.invalid/hr?table=t")]
    [InlineData("postgresql://me@db.invalid/hr?table=t&pass%77ord=hunter2")]
    public void A_password_is_refused_and_not_repeated(string url)
    {
        Outcome outcome = Check($"source: {url}\nepsilon: 1\nchecks:\n{Fair}", "--dry-run");
        outcome.Refused(2, "line 1", "no password");
        Assert.DoesNotContain("hunter2", outcome.Errors);
    }

    [Fact]
    public void Aliases_cannot_multiply_without_end()
    {
        IEnumerable<string> levels = Enumerable.Range(1, 40).Select(i => $"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n");
        Check($"a0: &a0 x\n{string.Concat(levels)}").Refused(2, "aliases");
    }

    [Fact]
    public void Deep_nesting_is_refused() =>
        Check($"a: {new string('[', 500)}{new string(']', 500)}").Refused(2, "nest");

    [Fact]
    public void A_huge_file_is_refused() => Check(new string('#', 300_000)).Refused(2, "larger than");
}
