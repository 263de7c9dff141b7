namespace DpUnfairnessSql.Files.Labelling;

/// <summary>The SQL that removes differences between texts that a reader cannot see.</summary>
internal static class Folding
{
    // Every kind of space, the control characters, and the two marks of no width.
    private const string Blanks = @"[\x00-\x20\x{85}\p{Z}\x{200B}\x{FEFF}]+";

    // East Asian keyboards type ASCII in full-width forms, which NFC leaves apart.
    private static readonly string Ascii = Characters('!', '~');
    private static readonly string FullWidth = Characters('\uFF01', '\uFF5E');

    /// <summary>Trims, narrows and composes a text. Most need none of it, and skip it all.</summary>
    public static string Sql(string text)
    {
        string narrowed = $$"""
            CASE WHEN regexp_matches({{text}}, '[\x{FF01}-\x{FF5E}]')
                THEN translate({{text}}, '{{FullWidth}}', {{SqlText.Literal(Ascii)}})
                ELSE {{text}}
            END
            """;
        return $"""
            CASE WHEN {text} >= '!' AND strlen({text}) = length({text}) AND {text}[-1] >= '!'
                THEN {text}
                ELSE nfc_normalize(regexp_replace({narrowed}, '^{Blanks}|{Blanks}$', '', 'g'))
            END
            """;
    }

    private static string Characters(char first, char last)
    {
        IEnumerable<int> codes = Enumerable.Range(first, last - first + 1);
        return string.Concat(codes.Select(code => (char)code));
    }
}
