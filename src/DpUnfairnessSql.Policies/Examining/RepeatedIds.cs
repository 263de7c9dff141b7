using System.Text.RegularExpressions;
using DpUnfairnessSql.Files;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Policies.Examining;

/// <summary>
/// Finds signs that a person has several rows, and so less privacy than epsilon says. They depend on the data and are
/// not charged, so they are for the owner alone.
/// </summary>
internal static partial class RepeatedIds
{
    private const int RowsExamined = 20_000;

    // GenderID and DeptID point into a short list, and not at a person.
    private const int MostInLookup = 50;

    private static readonly string[] MissingTexts = ["", "NA", "N/A", "NULL", "NONE", "UNKNOWN", "?", "-"];

    /// <summary>Looks in <paramref name="file"/> if there is one, since its view may lack unused columns.</summary>
    public static string[] In(Database database, string source, RawTable? file)
    {
        RawTable table = file ?? Describe(database, SqlText.Table(source));
        IEnumerable<RawColumn> ids = table.Columns.Where(column => IsNamedLikeAnId(column.Name));
        return [.. ids.Where(id => Repeats(database, table, id)).Select(id => id.Name)];
    }

    public static Sign SignOf(string id) => new(
        ProblemCode.WeakPrivacy,
        id,
        $"'{id}' is named like an id, and its values repeat",
        $"If it tells people apart, give {new Mention("person", $"'{id}'")}: " +
        $"otherwise someone with several rows loses epsilon for each");

    public static bool IsNamedLikeAnId(string name) => IsNamedForAPerson(name) || AnyId().IsMatch(WordsOf(name));

    private static bool IsNamedForAPerson(string name) => PersonsId().IsMatch(WordsOf(name));

    private static string WordsOf(string name) =>
        string.Join(' ', Word().Matches(name).Select(word => word.Value.ToLowerInvariant()));

    private static RawTable Describe(Database database, string table)
    {
        static RawColumn Column(string name, int place) => new(name, SqlText.Identifier(name), place, IsText: false);

        IEnumerable<string> names = database.Columns(table).Select(column => column.Name);
        return new(table, [.. names.Select(Column)]);
    }

    private static bool Repeats(Database database, RawTable table, RawColumn column)
    {
        int fewest = IsNamedForAPerson(column.Name) ? 1 : MostInLookup + 1;
        string sql = $"""
            SELECT count(DISTINCT id) BETWEEN {fewest} AND count(id) - 1
            FROM (
                SELECT upper(trim(CAST({column.Sql} AS VARCHAR))) AS id
                FROM {table.Relation}
                LIMIT {RowsExamined})
            WHERE id NOT IN ({string.Join(", ", MissingTexts.Select(SqlText.Literal))})
            """;
        try
        {
            return database.Rows(sql) is [[true]];
        }
        catch (DuckDBException)
        {
            // The measure does not read this column, so a fault in it must not stop the run.
            return false;
        }
    }

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+")]
    private static partial Regex Word();

    [GeneratedRegex("""
        ^id$ | (^|[ ])
        ( ssn | mrn | e[ ]?mail([ ]?address)? | user[ ]?name
        | (customer|cust|client|user|person|patient|member|employee|student|applicant|account|passport|phone)
          [ ]?(id|no|nr|num|number|key)
        | social[ ]security([ ]number)? )$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex PersonsId();

    [GeneratedRegex("(^| )(id|uid|uuid|guid|identifier)$|^id ")]
    private static partial Regex AnyId();
}
