using DpUnfairnessSql.Mechanisms.Gate;

namespace DpUnfairnessSql.Policies.Checking;

/// <summary>Hands the settings at the top of a policy down to the checks that can use them.</summary>
internal sealed class Inheritance(Section top)
{
    private static readonly string[] Splits = ["favorable", "adverse", "max_value"];

    private readonly HashSet<Setting> _used = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, string> _columnsByKey = [];

    /// <summary>A check's own settings, and those that it takes from the top.</summary>
    public Section For(Section check)
    {
        Section offered = check with { Settings = [.. check.Settings, .. top.Settings] };
        PolicyValue text = offered.Require("criterion");
        Criterion criterion = text.Checked(() => Criterion.Parse(text.Text()));
        MeasureOptions options = new() { Per = offered.Find("per") is { IsNull: false } per ? per.Texts() : null };
        FairnessRule? rule = (check.Find("measure") is null ? offered : check).Find("rule")?.Rule();
        string measure = rule?.Measure ?? offered.Find("measure")?.Text().ToLowerInvariant() ?? "tvd";
        bool isOfRates = RateMeasure.Find(measure) is not null;
        Criterion judged = rule is { NeedsTruth: true }
            ? offered.Blamed(() => (rule with { Truth = offered.Find("truth")?.Text() }).Judged(criterion))
            : criterion;

        // An outcome that has bins or labels cannot also be split in two, and a rate needs the split.
        Section recoding = isOfRates ? check : offered;
        bool hasOwnSplit = Splits.Any(key => check.Find(key) is not null);
        bool takesSplit = !hasOwnSplit
            && judged.Outcome is [string outcome]
            && (recoding.Find("bins", outcome) ?? recoding.Find("labels", outcome)) is null;
        bool Takes(string split) => takesSplit && split switch
        {
            "favorable" => rule?.IsOfAmounts is not true,
            "adverse" => rule?.TakesAdverse ?? isOfRates,
            _ => rule?.IsOfAmounts ?? isOfRates,
        };

        bool isSplit = hasOwnSplit || Splits.Any(key => Takes(key) && top.Find(key) is not null);
        bool KeepsValuesOf(string column) => !isSplit || !judged.Outcome.Contains(column, SqlText.NameComparer);

        bool Applies(Setting setting) => check.Find(setting.Key, setting.Column) is null && setting.Key switch
        {
            "name" or "epsilon" => false,
            "monitor" or "alarm" => true,
            "labels" or "bins" => options.GroupsBy(judged, setting.Column!) && KeepsValuesOf(setting.Column!),
            "favorable" or "adverse" or "max_value" => Takes(setting.Key),
            "min_people" or "unknown" => isOfRates,
            "reference" => isOfRates && NamesGroupOf(setting.Value, criterion),
            "rule" => rule is not null,
            "measure" => check.Find("rule") is null,
            "truth" or "truth_favorable" => rule is { NeedsTruth: true },

            // One rule's threshold means something else to another.
            "threshold" => rule == top.Find("rule")?.Rule(),
            "k" => measure is "topk",
            "chunk_size" or "timeout" => measure is "repair",
            "method" => rule is null && SqlText.NameComparer.Equals(measure, top.Find("measure")?.Text() ?? measure),
            "database" => check.Find("source") is not PolicyValue own || !PolicySource.IsUrl(own),
            string key => !PolicyKeys.TopOnly.Contains(key),
        };

        Setting[] inherited = [.. top.Settings.Where(Applies)];
        _used.UnionWith(inherited);
        foreach (Setting setting in inherited.Where(each => each.Key == "reference" || Splits.Contains(each.Key)))
        {
            RequireSameColumns(setting, setting.Key == "reference" ? criterion.Protected : criterion.Outcome);
        }

        return check with { Settings = [.. check.Settings, .. inherited], Inherited = inherited };
    }

    /// <summary>A setting that does nothing is likely a slip, such as a misspelt column.</summary>
    public void RequireAllUsed(bool hasChecks)
    {
        string[] published = top.Find("columns")?.Texts() ?? [];
        bool IsForWholeFile(Setting setting) => setting.Key switch
        {
            "labels" or "bins" => !hasChecks || published.Contains(setting.Column!, SqlText.NameComparer),
            "epsilon" or "monitor" or "alarm" => hasChecks,
            "name" => true,
            string key when PolicyKeys.TopOnly.Contains(key) => true,
            string key => (!hasChecks || published.Length > 0) && PolicyKeys.OfPublication.Contains(key),
        };

        if (top.Settings.FirstOrDefault(setting => !_used.Contains(setting) && !IsForWholeFile(setting)) is { } idle)
        {
            throw idle.Value.Error("no check uses this");
        }
    }

    private static bool NamesGroupOf(PolicyValue reference, Criterion criterion) => reference.IsMap
        ? reference.Entries("{sex: Male}").Select(entry => entry.Key).ToHashSet(Names.Comparer)
            .SetEquals(criterion.Protected)
        : criterion.Protected.Count == 1;

    // In another column the match might pick no row, and all groups would look alike.
    private void RequireSameColumns(Setting setting, IEnumerable<string> columns)
    {
        string these = string.Join(", ", columns.Order(StringComparer.OrdinalIgnoreCase));
        _columnsByKey.TryAdd(setting.Key, these);
        if (!SqlText.NameComparer.Equals(_columnsByKey[setting.Key], these))
        {
            throw setting.Value.Error(
                $"would apply to both '{_columnsByKey[setting.Key]}' and '{these}'. " +
                "Give it in each check that needs it");
        }
    }
}
