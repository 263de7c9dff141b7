using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Report.Checks;

namespace DpUnfairnessSql;

/// <summary>A policy's verdicts. They have been paid for, and may be published.</summary>
public sealed class PolicyResult
{
    private readonly string _title;
    private readonly IReadOnlyList<AskedCheck> _asked;

    internal PolicyResult(string title, IReadOnlyList<AskedCheck> checks) =>
        (_title, _asked, Checks) = (title, checks, [.. checks.Select(check => check.Result)]);

    /// <summary>In the policy's order.</summary>
    public IReadOnlyList<CheckResult> Checks { get; }

    /// <summary>That of all the checks together. One that only warns does not hold it back.</summary>
    public Verdict Verdict =>
        VerdictRule.Overall(Checks.Select(check => check.OnlyWarns ? Verdict.Pass : check.Verdict));

    /// <summary>Whether the verdict is <see cref="Verdict.Pass"/>.</summary>
    public bool Passed => Verdict == Verdict.Pass;

    /// <summary>The verdicts as one web page.</summary>
    public string ToHtml() => RunOptions.Invariantly(() => CheckPage.Html(_title, _asked));

    /// <summary>The verdicts as JUnit XML.</summary>
    public string ToJUnit() => Text(() => JUnitFormat.Lines(Checks));

    /// <summary>The verdicts as a comment on a pull request.</summary>
    public string ToMarkdown() => Text(() => MarkdownFormat.Lines(Checks));

    /// <summary>Each check's verdict and reason, and what the run spent.</summary>
    public override string ToString() => Text(() =>
        [.. Checks.Select(check => $"{CheckWords.Heading(check)}. {check.Reason}"), .. CheckWords.Closing(Checks)]);

    private static string Text(Func<IEnumerable<string>> lines) =>
        RunOptions.Invariantly(() => string.Join('\n', lines()));
}
