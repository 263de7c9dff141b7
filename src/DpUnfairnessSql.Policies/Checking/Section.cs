namespace DpUnfairnessSql.Policies.Checking;

/// <summary>The settings at the top of a policy, or those of one check.</summary>
internal sealed record Section(PolicyLine Line, IReadOnlyList<Setting> Settings)
{
    /// <summary>Those of a check's settings that are written at the top.</summary>
    public IReadOnlyList<Setting> Inherited { get; init; } = [];

    public static Section Read(PolicyValue map, bool isTop)
    {
        List<Setting> settings = [];
        foreach (PolicyValue entry in map.Entries(isTop ? "source: people.csv" : "criterion: sex ~ hired"))
        {
            string key = KnownKey(entry);
            if (!isTop && PolicyKeys.TopOnly.Contains(key))
            {
                throw entry.Error("belongs at the top of the policy, not in a check");
            }

            foreach (Setting setting in SettingsOf(entry with { Key = key }))
            {
                if (settings.Exists(earlier => earlier.Sets(key, setting.Column)))
                {
                    throw setting.Value.Line.Error($"'{setting.Column ?? key}' is given twice");
                }

                settings.Add(setting);
            }
        }

        return new(map.Line, settings);
    }

    public PolicyValue? Find(string key, string? column = null) =>
        Settings.FirstOrDefault(setting => setting.Sets(key, column))?.Value;

    public PolicyValue Require(string key) => Find(key) ?? throw Line.Error($"'{key}' is missing");

    public T Apply<T>(Dictionary<string, Func<T, PolicyValue, T>> keys, T start) => Settings
        .Where(setting => keys.ContainsKey(setting.Key))
        .Aggregate(start, (so, setting) => keys[setting.Key](so, setting.Value));

    public Dictionary<string, T> ByColumn<T>(string key, Func<PolicyValue, T> read, string prefix = "") => Settings
        .Where(setting => setting.Key == key)
        .ToDictionary(setting => prefix + setting.Column, setting => read(setting.Value), SqlText.NameComparer);

    /// <summary>Runs some work. Its error gets the line of the key that it names, or else this line.</summary>
    public T Blamed<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is not (OperationCanceledException or BudgetExceededException))
        {
            Problem problem = (error as UnfairnessException)?.Problem
                ?? new(ProblemCode.UnreadableSource, error.Message);
            Setting? named = NamedBy(problem);
            bool isInherited = named is not null && Inherited.Contains(named);
            Phrase cause = $"{problem.CausePhrase}{(isInherited ? $" (for the check on line {Line.Number})" : "")}";
            throw (named?.Value.Line ?? Line).Error(new Problem(problem) { CausePhrase = cause }, error);
        }
    }

    public void Blamed(Action work) => Blamed(() =>
    {
        work();
        return true;
    });

    private static string KnownKey(PolicyValue entry)
    {
        try
        {
            return Names.Resolve(entry.Key, PolicyKeys.All, "key", "key", "in a policy");
        }
        catch (UnfairnessException error)
        {
            throw entry.Line.Error(new Problem(error.Problem) { Argument = null });
        }
    }

    private static IEnumerable<Setting> SettingsOf(PolicyValue entry)
    {
        Setting OfColumn(PolicyValue column) =>
            new(entry.Key, column.Key, column with { Key = $"{entry.Key} of '{column.Key}'" });

        return PolicyKeys.ByColumn.Contains(entry.Key)
            ? entry.Entries("{column: value}").Select(OfColumn)
            : [new(entry.Key, null, entry)];
    }

    private Setting? NamedBy(Problem problem)
    {
        string? key = problem.Argument switch
        {
            "protected" or "outcome" or "admissible" => "criterion",
            "remote" or "url" or "publish" => "source",
            var argument => argument,
        };
        Setting[] named = [.. Settings.Where(setting => setting.Key == key)];
        Setting? ofColumn = Array.Find(named, setting => Names.Comparer.Equals(setting.Column, problem.Column));
        return ofColumn ?? named.FirstOrDefault();
    }
}
