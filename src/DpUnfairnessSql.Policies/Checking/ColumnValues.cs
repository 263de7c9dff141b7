using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Policies.Checking;

/// <summary>Reads what a policy says of a column's values: a match, labels or bins.</summary>
internal static class ColumnValues
{
    private const string MatchForms = "a value, a list, {from: 18, below: 65} or {not: match}";

    public static ValueMatch Match(this PolicyValue value)
    {
        if (!value.IsMap)
        {
            return value.Checked(() => ValueMatch.AnyOf([.. value.TextsAndNulls()]));
        }

        IReadOnlyList<PolicyValue> parts = value.Entries(MatchForms);
        if (parts is [{ Key: "not" } negated])
        {
            return ValueMatch.Not(Match(negated with { Key = value.Key }));
        }

        if (parts.Any(part => part.Key is not ("from" or "below")))
        {
            throw value.Error($"a match is {MatchForms}");
        }

        string? End(string key) => parts.FirstOrDefault(part => part.Key == key)?.TextOrNull();

        return value.Checked(() => ValueMatch.Range(End("from"), End("below")));
    }

    public static ReferenceGroup Reference(this PolicyValue value) => value.IsMap
        ? new(value.Entries("{sex: Male}").ToDictionary(entry => entry.Key, entry => entry.TextOrNull()))
        : new(value.Text());

    public static FairnessRule Rule(this PolicyValue value) => value.Checked(() => FairnessRule.Named(value.Text()));

    // Taken as the only label, a null would pool every group, and they would look alike.
    public static IReadOnlyList<string?> Labels(this PolicyValue value) => value.IsNull
        ? throw value.Error("has no value. Write [null] if NULL is the only label")
        : value.TextsAndNulls();

    public static Bins Binning(this PolicyValue value)
    {
        if (value.IsList)
        {
            return value.Checked(() => Bins.AtEdges([.. value.Items().Select(edge => edge.Number())]));
        }

        if (DateBins.PeriodNamed(value.Text()) is DatePeriod period)
        {
            return Bins.OfPeriod(period);
        }

        return SqlText.ParseNumber(value.Text()) is double width
            ? value.Checked(() => Bins.OfWidth(width))
            : throw value.Error("must be a width, a list of edges, or one of year, quarter, month, week and day");
    }

    private static string?[] TextsAndNulls(this PolicyValue value) =>
        [.. value.Items().Select(item => item.TextOrNull())];
}
