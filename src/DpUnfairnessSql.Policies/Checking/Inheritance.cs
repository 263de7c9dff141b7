namespace DpUnfairnessSql.Policies.Checking;

/// <summary>Hands the settings at the top of a policy down to the checks that can use them.</summary>
internal sealed class Inheritance(Section top)
{
    private readonly HashSet<Setting> _used = new(ReferenceEqualityComparer.Instance);
    private string? _favoredOutcome;

    /// <summary>A check's own settings, and those that it takes from the top.</summary>
    public Section For(Section check)
    {
        Section offered = check with { Settings = [.. check.Settings, .. top.Settings] };
        PolicyValue text = offered.Require("criterion");
        Criterion criterion = text.Checked(() => Criterion.Parse(text.Text()));
        MeasureOptions options = new() { Per = offered.Find("per") is { IsNull: false } per ? per.Texts() : null };
        string measure = offered.Find("measure")?.Text().ToLowerInvariant() ?? "tvd";
        bool isOfRates = measure is "impact_ratio" or "parity_gap";

        // An outcome that has bins or labels cannot also be split in two, and a rate needs the split.
        Section recoding = isOfRates ? check : offered;
        bool takesFavorable = criterion.Outcome is [string outcome]
            && (recoding.Find("bins", outcome) ?? recoding.Find("labels", outcome)) is null;
        bool isSplit = (takesFavorable ? offered : check).Find("favorable") is not null;
        bool KeepsValuesOf(string column) => !isSplit || !criterion.Outcome.Contains(column, SqlText.NameComparer);

        bool Applies(Setting setting) => check.Find(setting.Key, setting.Column) is null && setting.Key switch
        {
            "name" or "epsilon" => false,
            "labels" or "bins" => options.GroupsBy(criterion, setting.Column!) && KeepsValuesOf(setting.Column!),
            "favorable" => takesFavorable,
            "min_people" => isOfRates,
            "k" => measure is "topk",
            "chunk_size" or "timeout" => measure is "repair",
            "method" => SqlText.NameComparer.Equals(measure, top.Find("measure")?.Text() ?? measure),
            "database" => check.Find("source") is not PolicyValue own || !PolicySource.IsUrl(own),
            string key => !PolicyKeys.TopOnly.Contains(key),
        };

        Setting[] inherited = [.. top.Settings.Where(Applies)];
        _used.UnionWith(inherited);
        if (Array.Find(inherited, setting => setting.Key == "favorable") is Setting favorable)
        {
            RequireOneOutcome(favorable.Value, criterion.Outcome[0]);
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
            "epsilon" => hasChecks,
            "name" => true,
            string key when PolicyKeys.TopOnly.Contains(key) => true,
            string key => (!hasChecks || published.Length > 0) && PolicyKeys.OfPublication.Contains(key),
        };

        if (top.Settings.FirstOrDefault(setting => !_used.Contains(setting) && !IsForWholeFile(setting)) is { } idle)
        {
            throw idle.Value.Error("no check uses this");
        }
    }

    // In another column the match might pick no row, and all groups would look alike.
    private void RequireOneOutcome(PolicyValue favorable, string outcome)
    {
        _favoredOutcome ??= outcome;
        if (!SqlText.NameComparer.Equals(_favoredOutcome, outcome))
        {
            throw favorable.Error(
                $"would apply to both '{_favoredOutcome}' and '{outcome}'. Give it in each check that needs it");
        }
    }
}
