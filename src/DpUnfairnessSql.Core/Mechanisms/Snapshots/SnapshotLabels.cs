using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Mechanisms.Snapshots;

/// <summary>A column's labels in a snapshot, and which of them each counted key goes under.</summary>
internal sealed class SnapshotLabels
{
    private readonly Func<string?, string?> _labelOfKey;
    private readonly Dictionary<ValueTuple<string?>, int> _places;

    private SnapshotLabels(IEnumerable<string?> labels, Func<string?, string?> labelOfKey)
    {
        Labels = [.. labels.Select(Snapshot.LabelFor).Distinct()];
        _labelOfKey = labelOfKey;
        _places = Labels.Index().ToDictionary(label => new ValueTuple<string?>(label.Item), label => label.Index);
    }

    public IReadOnlyList<string?> Labels { get; }

    /// <summary>Null unless the arguments and the schema alone say what the labels are.</summary>
    public static SnapshotLabels? Declared(CountPlan plan, string column) => plan.RecodingOf(column) switch
    {
        { PublicLabels: { } labels } recoding => new(labels, recoding.TextOf),
        { Bins: { Edges.Count: > 0 } bins } recoding => new([.. bins.LabelsAtEdges, null], recoding.TextOf),
        _ when plan.Booleans.Contains(column, Names.Comparer) => new(["false", "true", null], TruthOf),
        _ => null,
    };

    public static string[] Undeclared(CountPlan plan, IEnumerable<string> columns) =>
        [.. columns.Where(column => Declared(plan, column) is null)];

    /// <summary>How many combinations the declared labels of these columns make.</summary>
    public static double DeclaredRows(CountPlan plan, IEnumerable<string> columns) =>
        columns.Aggregate(1.0, (rows, column) => rows * (Declared(plan, column)?.Labels.Count ?? 1));

    /// <summary>Keeps the labels whose noisy totals reach the threshold. Each spelling earns its own place.</summary>
    /// <param name="units">Each occupied cell's key in this column, with its units.</param>
    /// <param name="recoding">The column's.</param>
    /// <param name="histogram">Has the proof.</param>
    public static SnapshotLabels Discovered(
        IEnumerable<(string? Key, long Units)> units, Recoding recoding, NoisyHistogram histogram)
    {
        IEnumerable<Bar<string?>> totals = units
            .GroupBy(cell => cell.Key, cell => cell.Units)
            .Select(same => new Bar<string?>(same.Key, new BigInteger(same.Sum())));

        // The engine's order depends on the rows, so it must not show.
        IEnumerable<string?> kept = histogram.Release(totals)
            .Select(bar => bar.Key)
            .OrderBy(key => key is null)
            .ThenBy(key => NumberText.ParseOrNull(key ?? ""))
            .ThenBy(key => key, StringComparer.Ordinal)
            .Select(recoding.TextOf);
        return new([.. kept.Where(label => label != Label.Other), Label.Other], recoding.TextOf);
    }

    /// <summary>Whatever has no label of its own goes under the last, which is (other) or NULL.</summary>
    public int PlaceOf(string? key) =>
        _places.GetValueOrDefault(new(Snapshot.LabelFor(_labelOfKey(key))), Labels.Count - 1);

    // Each engine has its own spelling.
    private static string? TruthOf(string? key) => key switch
    {
        "t" or "1" => "true",
        "f" or "0" => "false",
        _ => key,
    };
}
