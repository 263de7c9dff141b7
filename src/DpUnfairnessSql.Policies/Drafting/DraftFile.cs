using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Tables;

namespace DpUnfairnessSql.Policies.Drafting;

/// <summary>Writes a draft as a new, commented policy file. Its comments hold none of the user's text.</summary>
internal sealed class DraftFile
{
    private readonly string _path;
    private readonly string _folder;

    /// <summary>Refuses a place that is taken before the source is read.</summary>
    public DraftFile(string path)
    {
        _path = Names.Require(path, "out");
        _folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? "";
        if (Path.Exists(path))
        {
            throw UsageException.InArgument("out", $"'{path}' exists, and is left alone. Give another name");
        }

        if (!Directory.Exists(_folder))
        {
            throw UsageException.InArgument("out", $"cannot write '{path}': its folder does not exist");
        }
    }

    /// <param name="draft">What to write.</param>
    /// <param name="reading">The keys that say how to read the source, each with its values.</param>
    public void Write(PolicyDraft draft, IEnumerable<(string Key, IReadOnlyList<string> Values)> reading)
    {
        string[] lines =
        [
            "# Run this policy with `dpfair check`. Its paths are relative to this file.",
            .. SourceLines(draft.Location),
            .. reading.Select(setting => $"{setting.Key}: {YamlText.Of(setting.Values)}"),
            "",
            "# Each run spends `epsilon` of privacy. The ledger keeps count, and refuses a run past the `budget`.",
            $"ledger: {YamlText.Of($"{Path.GetFileNameWithoutExtension(_path)}.ledger")}",
            "budget: 10",
            "epsilon: 1",
            "",
            "# A doubt about the data stops the run, and whatever is left unjudged makes a check inconclusive.",
            "strict: true",
            .. LabelLines(draft),
            .. BinLines(draft),
            "",
            "checks:",
            .. draft.Criteria.SelectMany(criterion => CheckLines(criterion, draft)),
        ];
        using var file = new StreamWriter(new FileStream(_path, FileMode.CreateNew));
        file.Write(string.Concat(lines.Select(line => $"{line}\n")));
    }

    private static string[] CheckLines(Criterion criterion, PolicyDraft draft)
    {
        string[] test = draft.Favorable is not { } favorable
            ?
            [
                "# No outcome is named as good, so this compares all of them at once, and can miss a small group.",
                "# 0.005 allows two equal groups a gap of 10 points. `dpfair init --favorable` judges each group.",
                "measure: tvd",
                $"threshold: {draft.Threshold.ToText()}",
                "sampling: true",
            ]
            :
            [
                $"favorable: {YamlText.Of(favorable)}",
                "# Each group must get that outcome at least four fifths as often as the best-treated one.",
                $"rule: {draft.Rule?.Name}",
            ];
        return [$"  - criterion: {YamlText.Of($"{criterion}")}", .. test.Select(line => $"    {line}")];
    }

    private static string[] LabelLines(PolicyDraft draft) => ByColumn(
        draft,
        column => column.SuggestedLabels is { } labels ? YamlText.Of(labels) : null,
        "# These labels were read from the data, and results will show them without any protection.",
        "# Keep only those that are public knowledge, and add any public ones that were too rare to suggest.",
        "# All other values count together, as (other).",
        "labels:");

    private static string[] BinLines(PolicyDraft draft) => ByColumn(
        draft,
        column => column.Bins?.ToString(),
        "# These bins were fitted to the data, and results will show them. Replace them with your own if you can.",
        "bins:");

    private static string[] ByColumn(PolicyDraft draft, Func<SurveyedColumn, string?> value, params string[] heading)
    {
        string[] entries =
        [
            .. draft.Columns.Where(column => value(column) is not null)
                .Select(column => $"  {YamlText.Of(column.Name)}: {value(column)}"),
        ];
        return entries.Length == 0 ? [] : ["", .. heading, .. entries];
    }

    private string[] SourceLines(SourceLocation location) => location.Plan switch
    {
        { Files: [NamedTable file] } => [$"source: {PathText(file.Location)}"],
        { Database: string database } => [$"database: {PathText(database)}", $"source: {YamlText.Of(location.Source)}"],
        _ => [$"source: {WorkspacePlan.SampleName}"],
    };

    private string PathText(string path) =>
        YamlText.Of(Path.GetRelativePath(_folder, path).Replace(Path.DirectorySeparatorChar, '/'));
}
