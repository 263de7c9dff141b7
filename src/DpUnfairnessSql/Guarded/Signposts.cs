namespace DpUnfairnessSql.Guarded;

/// <summary>A view for each published name, which holds no rows and tells an analyst who reads it how to ask.</summary>
internal static class Signposts
{
    // It is searched last, so the analyst can still make a table of the same name.
    private const string Schema = "dpfair_signposts";

    // A view raises as it is bound, whatever is asked of it. It is bound when it is made, too, and then must not.
    private const string IsBeingMade = "dpfair_making_signposts";

    public static string Sql(IEnumerable<Publication> tables) => $"""
        CREATE SCHEMA {Schema};
        SET VARIABLE {IsBeingMade} = true;
        {string.Join('\n', tables.Select(ViewSql))}
        RESET VARIABLE {IsBeingMade};
        SET search_path = 'main,{Schema}';
        """;

    private static string ViewSql(Publication table) => $"""
        CREATE VIEW {Schema}.{Names.Quote(table.Name)} AS
        FROM query(
            CASE WHEN getvariable('{IsBeingMade}')
                THEN 'SELECT NULL AS rows_are_private'
                ELSE error({SqlText.Literal(HowToAsk(table))})
            END);
        """;

    private static string HowToAsk(Publication table)
    {
        string[] columns = table.Published.Columns is [var first, .., var last]
            ? [first.Name, last.Name]
            : ["protected column", "outcome column"];
        string arguments = string.Join(", ", columns.Prepend(SourceName.Escape(table.Name)).Select(SqlText.Literal));
        return $"the rows of '{table.Name}' are private. Give its name to a function, as in " +
            $"FROM tvd_unfairness({arguments}, NULL, 0.1). " +
            "FROM published_tables() lists its columns, and FROM published_labels() their declared labels and bins";
    }
}
