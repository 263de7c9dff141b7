using System.Globalization;
using System.Text.RegularExpressions;

namespace DpUnfairnessSql.Servers.Comparing;

/// <summary>A type without wrappers like Nullable, such as <c>Decimal</c> with the sizes 10 and 2.</summary>
internal sealed partial record ClickHouseType(string Name, int[] Sizes)
{
    public bool IsDate => Name is "Date" or "Date32" || HoldsInstants;

    public bool HoldsInstants => Name is "DateTime" or "DateTime64";

    public static ClickHouseType Of(string type)
    {
        GroupCollection parts = Parts().Match(type).Groups;
        int[] sizes = [.. parts["size"].Captures.Select(size => int.Parse(size.Value, CultureInfo.InvariantCulture))];
        return new(parts["name"].Value, sizes);
    }

    [GeneratedRegex(
        @"^(LowCardinality\(|Nullable\(|SimpleAggregateFunction\(\w+, )*"
        + @"(?<name>\w*)(\((?<size>[0-9]+)(, ?(?<size>[0-9]+))?)?")]
    private static partial Regex Parts();
}
