using System.Text;
using System.Xml.Linq;
using DpUnfairnessSql.Mechanisms.Gate;

namespace DpUnfairnessSql.Policies.Output;

/// <summary>JUnit XML, which CI servers read: a test case for each check.</summary>
internal static class JUnitFormat
{
    private const string Suite = "dpfair";

    // Some readers need a time. A measured one would depend on the private rows.
    private static XAttribute NoTime => new("time", 0);

    public static IEnumerable<string> Lines(IReadOnlyList<CheckResult> checks)
    {
        var names = new UniqueNames([]);
        string spending = CheckWords.Spending(checks);
        return Document([.. checks.Select(check => TestCase(check, names.Claim(Valid(check.Name)), spending))]);
    }

    /// <summary>A run that gave no verdict, as one case with an error.</summary>
    public static IEnumerable<string> ErrorLines(string message)
    {
        XElement testCase = EmptyCase("The run gives verdicts");
        testCase.Add(ProblemElement("error", "error", message));
        return Document([testCase]);
    }

    private static string[] Document(XElement[] cases)
    {
        XAttribute Count(string name, string problem) => new(name, cases.Elements(problem).Count());
        XAttribute[] Totals() =>
            [new("name", Suite), new("tests", cases.Length), Count("failures", "failure"), Count("errors", "error")];

        // Jenkins' schema has no count of skipped cases at the root.
        var suite = new XElement("testsuite", Totals(), Count("skipped", "skipped"), NoTime, cases);
        var root = new XElement("testsuites", Totals(), NoTime, suite);
        return ["""<?xml version="1.0" encoding="utf-8"?>""", root.ToString().Replace("\r\n", "\n")];
    }

    private static string? Problem(CheckResult check) => check.Verdict switch
    {
        Verdict.Pass => null,
        Verdict.Fail => "failure",
        Verdict.Quiet => "skipped",
        _ => check.OnlyWarns ? "skipped" : "error",
    };

    private static XElement TestCase(CheckResult check, string name, string spending)
    {
        XElement testCase = EmptyCase(name);
        if (Problem(check) is string problem)
        {
            string? type = problem == "skipped" ? null : VerdictWords.Of(check.Verdict);
            testCase.Add(ProblemElement(problem, type, check.Reason));
        }

        IEnumerable<string> figures = ShownFigure.In(check).Select(row => Figures(check, row.Result, row.Figure));
        IEnumerable<string> details = [check.Reason, .. figures, spending, .. CheckWords.PrivacyWarnings([check])];
        testCase.Add(new XElement("system-out", string.Join('\n', details.Select(Valid))));
        return testCase;
    }

    private static XElement EmptyCase(string name) =>
        new("testcase", new XAttribute("classname", Suite), new XAttribute("name", name), NoTime);

    private static XElement ProblemElement(string problem, string? type, string message)
    {
        XAttribute? typed = type is null ? null : new("type", type);
        return new(problem, new XAttribute("message", Valid(message)), typed, Valid(message));
    }

    private static string Figures(CheckResult check, GateResult result, ShownFigure figure)
    {
        string segment = check.HasSegments ? $" in '{VerdictWords.Of(result.Segment)}'" : "";
        return $"{VerdictWords.Of(result.Verdict)}{segment}: {figure.Sentence}";
    }

    // XML has no way to write most control characters, or half of a surrogate pair, which UTF-8 replaces.
    private static string Valid(string text) => Printable.Text(Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)));
}
