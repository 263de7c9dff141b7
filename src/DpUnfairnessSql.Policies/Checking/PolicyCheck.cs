using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Tables;
using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Policies.Checking;

/// <summary>One gate of a policy, with arguments that the gate would take.</summary>
internal sealed class PolicyCheck
{
    public PolicyCheck(Section section, double epsilon, UniqueNames names)
    {
        Section = section;
        Epsilon = epsilon;
        var criterion = Criterion.Parse(section.Require("criterion").Text());
        FairnessRule? rule = RuleOf(section);
        Threshold = rule?.Threshold ?? section.Require("threshold").Number();
        Location = PolicySource.Read(section);
        section.Blamed(() => Location.RequireReadableAt(epsilon));
        MeasureOptions options = section.Apply(PolicyKeys.OfGate, new MeasureOptions()) with
        {
            Labels = NullIfEmpty(section.ByColumn("labels", ColumnValues.Labels)),
            Bins = NullIfEmpty(section.ByColumn("bins", ColumnValues.Binning)),
            Filter = NullIfEmpty(section.ByColumn("filter", ColumnValues.Match)),
        };
        var asked = new MeasureCall(Location.TableName, Location.Source, [criterion], epsilon, options);
        Call = rule is null ? asked : section.Blamed(() => asked.Under(rule));
        string title = rule?.Title(criterion) ?? $"{criterion} ({options.Measure ?? "tvd"})";
        Name = section.Find("name")?.Text() ?? names.Claim(title);
        WarnsIfInconclusive = section.Find("inconclusive")?.Choice(("warn", true), ("stop", false)) ?? false;
        Request = Blamed(() => Call.Gate(Threshold));
    }

    public Section Section { get; }

    public string Name { get; }

    public Criterion Criterion => Call.Criteria[0];

    public double Threshold { get; }

    public double Epsilon { get; }

    public Request Request { get; }

    /// <summary>What the check spends, which is 0 if it needs no threshold for labels.</summary>
    public double Delta => Request.Cost.Delta;

    public SourceLocation Location { get; }

    /// <summary>All that the check says of where its rows are and how to read them.</summary>
    public string SourceSettings =>
        field ??= string.Join('\0', PolicyKeys.OfSource.Select(key => Section.Find(key)?.Written));

    public MeasureOptions Options => Call.Options;

    public bool WarnsIfInconclusive { get; }

    public MeasureCall Call { get; }

    /// <summary>Runs some work. Its error gets the line of the key at fault.</summary>
    public T Blamed<T>(Func<T> work) => Section.Blamed(() => Call.AsAsked(work));

    private static FairnessRule? RuleOf(Section section)
    {
        if (section.Find("rule") is not PolicyValue name)
        {
            Setting? idle = section.Settings.FirstOrDefault(setting => setting.Key is "truth" or "truth_favorable");
            return idle is null ? null : section.Blamed<FairnessRule>(() => throw FairnessRule.IdleTruth(idle.Key));
        }

        FairnessRule rule = name.Rule();
        return rule with
        {
            Threshold = section.Find("threshold")?.Number() ?? rule.Threshold,
            Truth = section.Find("truth")?.Text(),
            TruthFavorable = section.Find("truth_favorable")?.Match(),
        };
    }

    private static Dictionary<string, T>? NullIfEmpty<T>(Dictionary<string, T> byColumn) =>
        byColumn.Count > 0 ? byColumn : null;
}
