namespace DpUnfairnessSql.Cli.Tests.Policy;

/// <summary>Real processes, whose outputs fail as they would on a build machine.</summary>
[Trait("Speed", "Slow")]
public sealed class LostOutputTests : PolicyFolder
{
    private const string CheckLine = "dpfair check p.yml --report out/r.html";
    private const string AuditLine =
        "dpfair audit people.csv --criterion 'sex ~ hired' --epsilon 1 --report out/r.html";
    private const string GateLine = "dpfair gate people.csv --criterion 'sex ~ hired' --epsilon 5 --threshold 0.004";

    // Descriptor 4 is a pipe that had a reader only while it was opened.
    private const string Prelude = """
        cd "$FOLDER"
        mkdir out
        mkfifo pipe
        exec 3<>pipe 4>pipe 3<&-
        dpfair() { "${DOTNET_HOST_PATH:-dotnet}" "$DLL" "$@"; }
        """;

    // The source is opened once the report has its place, and that is when its folder goes.
    private const string LosingTheReport = """
        mkfifo people.pipe
        (exec 5>people.pipe; rm -r out; cat people.csv >&5) &
        dpfair audit people.pipe --criterion 'sex ~ hired' --epsilon 1 --report out/r.html
        """;

    [SkippableTheory]
    [InlineData(CheckLine, ">/dev/full", "No space left")]
    [InlineData(CheckLine, ">&4", "Broken pipe")]
    [InlineData(CheckLine, ">&-", "")]
    [InlineData(AuditLine, ">/dev/full", "No space left")]
    [InlineData(AuditLine, ">&4", "Broken pipe")]
    public void The_report_outlives_standard_output(string command, string redirection, string cause)
    {
        Shell($"{command} {redirection}").Refused(2, $"error: cannot write standard output: {cause}", "wrote out/");
        Assert.EndsWith("</html>\n", File.ReadAllText(Folder["out/r.html"]));
    }

    [SkippableTheory]
    [InlineData(">/dev/full")]
    [InlineData("--format junit >&4")]
    public void A_gate_that_cannot_print_still_says_its_verdict(string redirection) =>
        Shell($"{GateLine} {redirection}").Refused(2, "cannot write standard output", "Pass");

    [SkippableFact]
    public void Standard_output_outlives_the_report()
    {
        Outcome outcome = Shell(LosingTheReport);
        Assert.Contains("error: cannot write the report 'out/r.html'", outcome.Errors);
        Assert.Contains("tvd", outcome.Output);
        Assert.Equal(2, outcome.ExitCode);
    }

    [SkippableFact]
    public void Two_failures_are_both_said() =>
        Shell($"{LosingTheReport} >/dev/full").Refused(2, "cannot write standard output", "cannot write the report");

    [SkippableFact]
    public void The_results_outlive_standard_error()
    {
        Outcome outcome = Shell($"{CheckLine} 2>/dev/full");
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("1 passed", outcome.Output);
        Assert.Contains("1 passed", File.ReadAllText(Folder["out/r.html"]));
    }

    [SkippableFact]
    public void A_pipe_with_a_reader_gets_the_result_and_stays_open() =>
        Assert.EndsWith("1 passed.\nafter\n", Shell($"{CheckLine} && echo after").Succeeded().Output);

    [SkippableFact]
    public void A_query_may_lose_its_reader_as_it_does_to_head() => Shell("dpfair query 'SELECT 1' >&4").Succeeded();

    private Outcome Shell(string script)
    {
        Needs.That(OperatingSystem.IsLinux(), "It needs /dev/full");
        Folder.Write("p.yml", Top + "checks:\n" + Fair);
        string[] arguments = ["-c", $"{Prelude}\n{script}"];
        return Child.Start(Needs.Program("sh"), arguments, ("FOLDER", Folder.Root), ("DLL", Cli.Dll)).Finish();
    }
}
