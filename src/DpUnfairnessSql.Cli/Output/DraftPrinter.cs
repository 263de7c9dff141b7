using DpUnfairnessSql.Policies.Drafting;
using DpUnfairnessSql.Policies.Output;
using static DpUnfairnessSql.Cli.Output.Wrapping;

namespace DpUnfairnessSql.Cli.Output;

/// <summary>Prints what a first policy was made from, and what its owner should do with it.</summary>
internal static class DraftPrinter
{
    private const int MostListed = 20;

    public static void PrintColumns(PolicyDraft draft, TextWriter output)
    {
        const string Notice = "These counts are exact and NOT private. Do not publish them. Nothing is charged.";
        ResultPrinter.PrintLines([Notice, .. draft.Columns.SelectMany(ColumnLines)], output);
    }

    public static void PrintNextSteps(PolicyDraft draft, string path, IEnumerable<Problem> problems, TextWriter output)
    {
        List<string> steps =
        [
            $"Wrote {path}. Its labels and bins come from the data, and results will show them. " +
            "Keep only those that are public knowledge.",
        ];
        if (draft.Favorable is null)
        {
            steps.Add(
                "No outcome is named as good, so the checks compare all outcomes at once, and can miss a small " +
                "group. To judge each group, run init again with the good value, as in --favorable VALUE, " +
                "and a new --out.");
        }

        if (problems.Any(problem => problem.Severity == Severity.Warning))
        {
            steps.Add("The policy is strict, so settle the warnings above: they can stop its run.");
        }

        steps.Add($"Then run: dpfair check {path}");
        ResultPrinter.PrintLines(steps.SelectMany(step => Paragraph(step).Prepend("")), output);
    }

    private static IEnumerable<string> ColumnLines(SurveyedColumn column)
    {
        string Remark(LabelCount count) => column switch
        {
            { IsSplit: true } => count.IsFavorable ? "favorable" : "not favorable",
            { Bins: not null } => count.Label is null ? "missing" : "bin",
            { SuggestedLabels: { } labels } => labels.Contains(count.Label) ? "label" : "(other)",
            _ => "not declared",
        };

        LabelCount[] listed =
            [.. column.Commonest.GroupBy(count => count.IsFavorable).SelectMany(counts => counts.Take(MostListed))];
        IEnumerable<string[]> rows = listed
            .OrderBy(count => column.Bins is null ? null : count.Label?.Replace(">= ", "["), Labels.Order)
            .Select(count => new[] { Labels.Show(count.Label), $"{count.Rows:N0}", Remark(count) });
        long more = column.Labels - listed.Length;
        return
        [
            "",
            .. TableFormat.Lines([column.Name, "rows", "in the policy"], rows, place => place == 1),
            .. more > 0 ? [$"And {more:N0} more."] : Array.Empty<string>(),
        ];
    }
}
