using System.Xml.Linq;

namespace DpUnfairnessSql.Cli.Tests.Policy;

public class JUnitTests : PolicyFolder
{
    // What junit-10.xsd of Jenkins' xUnit plugin allows, of the attributes that a writer might give.
    private static readonly Dictionary<string, string[]> Allowed = new()
    {
        ["testsuites"] = ["name", "time", "tests", "failures", "errors"],
        ["testsuite"] = ["name", "time", "tests", "failures", "errors", "skipped"],
        ["properties"] = [],
        ["property"] = ["name", "value"],
        ["testcase"] = ["name", "time", "classname"],
        ["failure"] = ["type", "message"],
        ["error"] = ["type", "message"],
        ["skipped"] = ["type", "message"],
        ["system-out"] = [],
    };

    [Fact]
    public void Every_check_has_a_name_of_its_own()
    {
        const string policy = Top + """
            criterion: sex ~ hired
            threshold: 1
            checks:
            - {filter: {race: a}}
            - {filter: {race: b}}
            - {name: 'sex ~ hired (tvd) #2'}
            """;
        string[] names = ["sex ~ hired (tvd)", "sex ~ hired (tvd) #3", "sex ~ hired (tvd) #2"];
        Assert.Equal(names, Cases(Check(policy, "--format", "junit")).Select(NameOf));
        Assert.Equal(names, Rows(policy, "--dry-run").Select(row => row.Text("check")));
    }

    [Fact]
    public void Names_stay_apart_when_they_are_escaped()
    {
        string policy = Top + """
            criterion: sex ~ hired
            threshold: 1
            checks: [{name: "a\n"}, {name: 'a\n'}]
            """;
        Assert.Distinct(Cases(Check(policy, "--format", "junit")).Select(NameOf));
    }

    [Fact]
    public void Verdicts_fit_the_schema_and_take_no_time() =>
        Assert.Equal(2, Cases(Check($"{Top}checks:\n{Fair}{Unfair}", "--format", "junit")).Length);

    [Theory]
    [InlineData(Top + "checks:\n- {criterion: sex ~ hired, treshold: 1}", 2, "treshold")]
    [InlineData(Top + "checks:\n" + Fair, 2, "--frobnicate", "--frobnicate")]
    [InlineData("source: people.csv\nbudget: 1\nepsilon: 2\nchecks:\n" + Fair, 4, "budget exceeded")]
    public void A_run_that_cannot_start_is_an_error_case(string policy, int code, string cause, params string[] more)
    {
        Outcome outcome = Check(policy, ["--format", "junit", .. more]);
        Assert.Equal(code, outcome.ExitCode);
        Assert.Contains(cause, Assert.Single(Cases(outcome)).Element("error").Value);
        Assert.Contains(cause, outcome.Errors);
    }

    [Fact]
    public void A_cause_that_came_from_the_rows_stays_out_of_the_file()
    {
        Outcome[] outcomes =
        [
            Check($"{Top}checks:\n- {{criterion: sex ~ hired, threshold: 1, max_cells: 1}}", "--format", "junit"),
            Cli.Run(
                "gate", Folder["people.csv"], "--criterion", "sex ~ hired", "--threshold", "1", "--epsilon", "1",
                "--max-cells", "1", "--format", "junit"),
        ];
        Assert.All(outcomes, outcome =>
        {
            Assert.Equal(2, outcome.ExitCode);
            Assert.NotNull(Assert.Single(Cases(outcome)).Element("error"));
            Assert.Contains("cells", outcome.Errors);
            Assert.DoesNotContain("cells", outcome.Output);
        });
    }

    private static string NameOf(XElement testCase) => testCase.Attribute("name").Value;

    private static XElement[] Cases(Outcome outcome)
    {
        var xml = XDocument.Parse(outcome.Output);
        foreach (XElement element in xml.Descendants())
        {
            string[] allowed = Allowed[element.Name.LocalName];
            Assert.Empty(element.Attributes().Select(attribute => attribute.Name.LocalName).Except(allowed));
            Assert.Equal(allowed.Contains("time") ? "0" : null, (string)element.Attribute("time"));
        }

        XElement suite = xml.Root.Element("testsuite");
        XElement[] cases = [.. suite.Elements("testcase")];
        Assert.Equal(cases.Length, (int)suite.Attribute("tests"));
        Assert.Equal(cases.Elements("error").Count(), (int)suite.Attribute("errors"));
        return cases;
    }
}
