using DpUnfairnessSql.Mechanisms.Gate;

namespace DpUnfairnessSql.Policies.Output;

/// <summary>Released labels, as a reader should see them.</summary>
internal static class Labels
{
    /// <summary>Numbers and bins by value, so that 10 follows 9, and all else by spelling.</summary>
    public static IComparer<string?> Order { get; } = Comparer<string?>.Create(Compare);

    public static string Show(string? label) => Printable.Text(VerdictWords.Of(label));

    private static int Compare(string? left, string? right)
    {
        double leftValue = SortValue(left ?? "");
        double rightValue = SortValue(right ?? "");
        int byValue = leftValue.CompareTo(rightValue);
        return byValue != 0 ? byValue : string.CompareOrdinal(left, right);
    }

    // The bin "< 3" comes first, "[3, 7)" stands at its lower edge, and words come last.
    private static double SortValue(string label)
    {
        if (label.StartsWith("< ", StringComparison.Ordinal))
        {
            return double.NegativeInfinity;
        }

        string number = label.StartsWith('[') ? label[1..].Split(',')[0] : label;
        return SqlText.ParseNumber(number) ?? double.PositiveInfinity;
    }
}
