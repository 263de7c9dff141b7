namespace DpUnfairnessSql.Policies.Report;

/// <summary>What a table has in one place: a text, or a figure with its interval.</summary>
internal sealed record Entry(string Text, string? Range = null)
{
    public static implicit operator Entry(string text) => new(text);

    public override string ToString() => Range is null ? Text : $"{Text} ({Range})";
}

/// <summary>A table that the terminal and a page both print.</summary>
/// <param name="Headings">One for each column.</param>
/// <param name="Rows">An entry for each column.</param>
/// <param name="WordColumns">The places of the columns that hold words. The rest hold numbers.</param>
internal sealed record TextTable(string[] Headings, IReadOnlyList<Entry[]> Rows, int[] WordColumns)
{
    public bool IsNumeric(int column) => !WordColumns.Contains(column);
}
