namespace DpUnfairnessSql.Policies.Checking;

/// <summary>One thing that a policy sets: a key's value or, under labels, bins and filter, one column's.</summary>
internal sealed record Setting(string Key, string? Column, PolicyValue Value)
{
    public bool Sets(string key, string? column) =>
        Key == key && (column is null || SqlText.NameComparer.Equals(Column, column));
}
