namespace DpUnfairnessSql.Cli.Commands;

/// <summary>Reads --bin: <c>age=10</c> is a width, and <c>score=3,7</c> or <c>score=5,</c> are edges.</summary>
internal static class BinText
{
    public static (string Column, Bins Bins) Parse(string text)
    {
        // The last sign, because a column may be called income>=50K.
        int sign = text.LastIndexOf('=');
        string[] parts = text[(sign + 1)..].Split(',');
        double?[] numbers = [.. (parts is [_, ""] ? parts[..1] : parts).Select(NumberText.ParseOrNull)];
        if (sign < 0 || text[..sign].Trim() is not { Length: > 0 } column || numbers.Contains(null))
        {
            throw UnfairnessException.InArgument("--bin", $"cannot read '{text}'. Write a width, like age=10, or edges, like score=3,7");
        }

        return (column, parts.Length == 1 ? Bins.OfWidth(numbers[0]!.Value) : Bins.AtEdges([.. numbers.OfType<double>()]));
    }
}
