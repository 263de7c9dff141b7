using System.ComponentModel;

namespace DpUnfairnessSql;

/// <summary>Writes and reads users' names, texts and numbers as DuckDB's SQL has them.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SqlText
{
    /// <summary>Matches names as DuckDB does: ASCII letters without case, all else exactly.</summary>
    public static IEqualityComparer<string> NameComparer => Names.Comparer;

    /// <summary>A table's or column's name, in double quotes.</summary>
    public static string Identifier(string name) => Names.Quote(name);

    /// <summary>A text, in single quotes.</summary>
    public static string Literal(string text) => $"'{text.Replace("'", "''")}'";

    /// <summary>The <c>source</c> argument for a table of exactly this name, dots included.</summary>
    /// <exception cref="UnfairnessException">The name is empty or holds a NUL.</exception>
    public static string SourceOf(string tableName) => SourceName.Escape(tableName);

    /// <summary>What to write after FROM to read the table or file that a source names.</summary>
    /// <exception cref="UnfairnessException">The source is empty or holds a NUL.</exception>
    public static string Table(string source) => new SourceName(source).Quoted;

    /// <summary>Reads a number in any culture, <c>inf</c> included. Other text gives null.</summary>
    public static double? ParseNumber(string text) => NumberText.ParseOrNull(text);

    /// <summary>Finds the known name that a user means. An exact match wins.</summary>
    /// <param name="name">The name as the user gave it.</param>
    /// <param name="known">The names that exist.</param>
    /// <param name="argument">For the error: the argument that gave the name.</param>
    /// <param name="kind">For the error: what is named, such as <c>column</c>.</param>
    /// <param name="place">For the error: where it was sought, such as <c>in 'people'</c>.</param>
    /// <exception cref="UnfairnessException">No one name matches. It lists the nearest.</exception>
    public static string ResolveName(
        string name, IReadOnlyList<string> known, string argument, string kind, string place) =>
        Names.Resolve(name, known, argument, kind, place);
}
