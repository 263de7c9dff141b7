namespace DpUnfairnessSql.Cli.Tests.Library;

/// <summary>Checks share a reading of their file only where each would have read it in that way.</summary>
public sealed class SharedReadingTests : IDisposable
{
    private const string Top = "source: people.csv\nepsilon: inf\nthreshold: 0.01\nchecks:\n";

    private static readonly string[] Checks =
    [
        "{criterion: sex ~ hired}",
        "{criterion: sex ~ pay}",
        "{criterion: sex ~ pay, bins: {pay: 20}}",
        "{criterion: sex ~ hired, person: id}",
        "{criterion: id ~ hired}",
        "{criterion: sex ~ hired, exact_labels: true}",
        "{criterion: SEX ~ hired, filter: {pay: {from: 20}}}",
    ];

    private readonly TempFolder _folder = new();

    public SharedReadingTests()
    {
        string[] sexes = ["F", "f", "M", "m", "M"];
        string Row(int i) => $"{i % 7}.{(i % 2 == 0 ? "1" : "10")},{sexes[i % 5]},{i % 11 < i % 5},${i % 3 * 15}\n";

        _folder.Write("people.csv", "id,sex,hired,pay\n" + string.Concat(Enumerable.Range(0, 200).Select(Row)));
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    [Trait("Speed", "Slow")]
    public void Each_check_gives_what_it_gives_alone()
    {
        double[] alone = [.. Checks.Select(check => Run([check]).Checks[0].Results[0].Value)];

        Assert.Equal(alone, Run(Checks).Checks.Select(check => check.Results[0].Value));
    }

    [Fact]
    public void A_file_is_read_once_for_checks_that_agree()
    {
        List<string> activities = [];
        var context = new Files.RunContext(CancellationToken.None)
        {
            ShowProgress = activity =>
            {
                activities.Add(activity);
                return null;
            },
        };

        Load([Checks[0], Checks[1], Checks[3]]).Run(ledger: null, context, once: null);

        Assert.Single(activities, activity => activity == "Reading people.csv");
    }

    [Fact]
    public void An_error_has_the_line_of_the_check_that_caused_it()
    {
        var error = Assert.ThrowsAny<UnfairnessException>(() => Run([Checks[0], Checks[1], "{criterion: sx ~ hired}"]));

        Assert.EndsWith("line 7", error.Problem.Place);
    }

    private DpUnfairnessSql.Policy Load(string[] checks) => DpUnfairnessSql.Policy.Load(
        _folder.Write("policy.yml", Top + string.Concat(checks.Select(check => $"  - {check}\n"))));

    private PolicyResult Run(string[] checks) => Load(checks).Run(new RunOptions { OnProblem = _ => { } });
}
