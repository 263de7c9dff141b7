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
        Criterion = Criterion.Parse(section.Require("criterion").Text());
        Threshold = section.Require("threshold").Number();
        Location = PolicySource.Read(section);
        Options = section.Apply(PolicyKeys.OfGate, new MeasureOptions()) with
        {
            Labels = NullIfEmpty(section.ByColumn("labels", ColumnValues.Labels)),
            Bins = NullIfEmpty(section.ByColumn("bins", ColumnValues.Binning)),
            Filter = NullIfEmpty(section.ByColumn("filter", ColumnValues.Match)),
        };
        Name = section.Find("name")?.Text() ?? names.Claim($"{Criterion} ({Options.Measure ?? "tvd"})");
        WarnsIfInconclusive = section.Find("inconclusive")?.Choice(("warn", true), ("stop", false)) ?? false;
        Request = section.Blamed(() => Call.Gate(Threshold));
    }

    public Section Section { get; }

    public string Name { get; }

    public Criterion Criterion { get; }

    public double Threshold { get; }

    public double Epsilon { get; }

    public Request Request { get; }

    /// <summary>What the check spends, which is 0 if it needs no threshold for labels.</summary>
    public double Delta => Request.Cost.Delta;

    public SourceLocation Location { get; }

    /// <summary>All that the check says of where its rows are and how to read them.</summary>
    public string SourceSettings =>
        field ??= string.Join('\0', PolicyKeys.OfSource.Select(key => Section.Find(key)?.Written));

    public MeasureOptions Options { get; }

    public bool WarnsIfInconclusive { get; }

    public MeasureCall Call => new(Location.TableName, Location.Source, [Criterion], Epsilon, Options);

    private static Dictionary<string, T>? NullIfEmpty<T>(Dictionary<string, T> byColumn) =>
        byColumn.Count > 0 ? byColumn : null;
}
