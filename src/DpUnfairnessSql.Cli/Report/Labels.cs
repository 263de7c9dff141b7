using DpUnfairnessSql.Cli.Output;

namespace DpUnfairnessSql.Cli.Report;

/// <summary>Released labels, as a reader should see them.</summary>
internal static class Labels
{
    /// <summary>Numbers and bins by value, so that 10 follows 9, and all else by spelling.</summary>
    public static IComparer<string?> Order { get; } = Comparer<string?>.Create((left, right) =>
        Value(left).CompareTo(Value(right)) is not 0 and int order ? order : string.CompareOrdinal(left, right));

    public static string Show(string? label) => label switch
    {
        null => "(missing)",
        "" => "(empty text)",
        _ => Printable.Text(label),
    };

    public static string GroupOf(CellResult cell, Criterion criterion) => Show(cell.Protected) + (criterion.IsConditional ? $" | {Show(cell.Admissible)}" : "");

    private static double Value(string? label) => label switch
    {
        ['<', ' ', ..] => double.NegativeInfinity,
        ['[', ..] => NumberText.ParseOrNull(label[1..].Split(',')[0]) ?? double.PositiveInfinity,
        _ => NumberText.ParseOrNull(label ?? "") ?? double.PositiveInfinity,
    };
}
