using System.Text.RegularExpressions;
using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Policies.Checking;

namespace DpUnfairnessSql.Policies.Output;

/// <summary>Checks as a comment on a pull request.</summary>
/// <remarks>
/// Users' text goes in code spans. Backslashes would not do: hosts find mentions, issue numbers and bare links
/// after they have read the escapes.
/// </remarks>
internal static partial class MarkdownFormat
{
    public static IEnumerable<string> Lines(IReadOnlyList<CheckResult> checks) =>
    [
        $"**{CheckWords.Summary(checks)}**",
        "",
        CheckWords.Spending(checks),
        .. CheckWords.PrivacyWarnings(checks).SelectMany(warning => new[] { "", $"> **{warning}**" }),
        .. checks.SelectMany(Section),
    ];

    private static IEnumerable<string> Section(CheckResult check) =>
    [
        "",
        $"### {CheckWords.Of(check).ToUpperInvariant()}: {Code(check.Name)}",
        "",

        check.ReasonPhrase.In(Notation.Code, protect: Code),
        .. ShownFigure.In(check).Length > 0 ? Table(check) : [],
    ];

    private static IEnumerable<string> Table(CheckResult check)
    {
        string[] Cells(GateResult result, ShownFigure figure) =>
        [
            CodeInCell(VerdictWords.Of(result.Segment)),
            VerdictWords.Of(result.Verdict),
            CodeInCell(result.Criterion),
            result.IsByMargin ? $"margin of {result.Measure}" : result.Measure,
            figure.Text(figure.Value),
            figure.Interval,
            figure.Requirement,
        ];

        string Row(string[] cells) => $"| {string.Join(" | ", cells.Skip(check.HasSegments ? 0 : 2))} |";

        string[] headings = ["Segment", "Verdict", "Criterion", "Measure", "Value", "Interval", "Must be"];
        string[] rule = [.. headings.Select(_ => "---")];
        IEnumerable<string[]> rows = ShownFigure.In(check).Select(row => Cells(row.Result, row.Figure));
        return ["", Row(headings), Row(rule), .. rows.Select(Row)];
    }

    // Renderers disagree on whether a backslash before an escaped pipe undoes it, so a space parts them.
    private static string CodeInCell(string text) => Code(text).Replace(@"\|", @"\ |").Replace("|", @"\|");

    private static string Code(string text)
    {
        string shown = Printable.Text(text);
        int longestRun = Backticks().Matches(shown).Select(run => run.Length).DefaultIfEmpty().Max();
        string fence = new('`', longestRun + 1);
        string padding = longestRun > 0 || shown.Length == 0 ? " " : "";
        return $"{fence}{padding}{shown}{padding}{fence}";
    }

    [GeneratedRegex("`+")]
    private static partial Regex Backticks();
}
