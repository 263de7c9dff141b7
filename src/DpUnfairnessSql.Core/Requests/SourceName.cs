namespace DpUnfairnessSql.Requests;

/// <summary>A table name, qualified or not, or a file path. Every text is one or the other, and none is SQL.</summary>
internal sealed class SourceName
{
    private const int MaxParts = 3;

    public SourceName(string? text, string argument = "source")
    {
        Text = Names.Require(text, argument);
        Parts = Split(Text) ?? [Text];
    }

    public string Text { get; }

    /// <summary>DuckDB joins the parts again when no table has that name, so <c>people.csv</c> still finds its file.</summary>
    public IReadOnlyList<string> Parts { get; }

    /// <summary>The text that names a table called exactly this, dots and quotes included.</summary>
    public static string Spelling(string table) => new SourceName(table).Parts is [string only] && only == table ? table : Names.Quote(table);

    private static List<string>? Split(string text)
    {
        List<string> parts = [];
        for (int position = 0; position < text.Length && parts.Count < MaxParts; position++)
        {
            string? part = text[position] == '"' ? Names.ReadQuoted(text, ref position) : ReadBare(text, ref position);
            if (string.IsNullOrEmpty(part) || (position < text.Length && text[position] != '.'))
            {
                return null;
            }

            parts.Add(part);
            if (position == text.Length)
            {
                return parts;
            }
        }

        return null;
    }

    private static string? ReadBare(string text, ref int position)
    {
        int end = text.IndexOf('.', position) is >= 0 and int dot ? dot : text.Length;
        string part = text[position..end];
        position = end;
        return part.AsSpan().ContainsAny('/', '\\') ? null : part;
    }
}
