using System.Text.Json;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Files.Scripts;

/// <summary>
/// Leaves SQL's syntax to DuckDB. It shows the tree of a SELECT only, and never where a statement ends, so the rest
/// is found by asking which texts parse: a stray parenthesis breaks code, but not a comment or a quoted text.
/// </summary>
internal sealed class SqlParser(Database database)
{
    /// <summary>DuckDB's function that runs a text as SQL.</summary>
    private const string Query = "query";

    private static readonly JsonDocumentOptions AnyDepth = new() { MaxDepth = int.MaxValue };

    private bool _hasComputedSql;

    public static SqlScript Parse(string script, CancellationToken cancellation)
    {
        using var connection = new DuckDBConnection(Database.Empty);
        connection.Open();
        return new SqlParser(new(connection, cancellation)).Parse(script);
    }

    private static bool IsValid(SqlNode tree) => tree["error_type"] != "parser";

    private static bool IsSelect(SqlNode tree) => tree["error_type"] == "";

    private static bool IsOnlyComments(SqlNode tree) =>
        IsSelect(tree) && tree.Json.GetProperty("statements").GetArrayLength() == 0;

    private static IEnumerable<int> PlacesOf(string part, string text, int from = 0)
    {
        for (int at = from; (at = text.IndexOf(part, at, StringComparison.OrdinalIgnoreCase)) >= 0; at++)
        {
            yield return at;
        }
    }

    private SqlScript Parse(string script)
    {
        SqlNode tree = TreeOf(script);
        SqlStatement[] statements =
        [
            .. from text in IsValid(tree) ? Split(script) : []
               let own = text == script ? tree : TreeOf(text)
               where !IsOnlyComments(own)
               select new SqlStatement(text, [.. CallsIn(text, own)]),
        ];
        return new(script, statements, IsValid(tree), _hasComputedSql, IsSelect(tree) ? tree : null);
    }

    private IEnumerable<string> Split(string script)
    {
        int start = 0;
        foreach (int end in PlacesOf(";", script).Append(script.Length))
        {
            string statement = script[start..end];
            if (end == script.Length || (IsValid(TreeOf(statement)) && IsCode(statement, statement.Length)))
            {
                yield return statement;
                start = end + 1;
            }
        }
    }

    private IEnumerable<SqlCall> CallsIn(string statement, SqlNode tree) =>
        (IsSelect(tree) ? tree.TableFunctions : FunctionsOutsideSelect(statement)).SelectMany(CallsBy);

    private IEnumerable<SqlCall> CallsBy(SqlNode function)
    {
        if (function.Function != Query)
        {
            return SqlCall.Of(function) is SqlCall call ? [call] : [];
        }

        string? sql = function.Children.Select(argument => argument.Text).FirstOrDefault();
        _hasComputedSql |= sql is null;
        return sql is null ? [] : CallsIn(sql, TreeOf(sql));
    }

    // A call runs from its name to the first parenthesis at which it parses alone.
    private IEnumerable<SqlNode> FunctionsOutsideSelect(string statement) =>
        from name in SqlFunctions.Names.Append(Query)
        from place in PlacesOf(name, statement)
        let start = statement.AsSpan(0, place).EndsWith('"') ? place - 1 : place
        where start > 0 && !char.IsLetterOrDigit(statement[start - 1]) && statement[start - 1] != '_'
        where IsCode(statement, start)
        from call in PlacesOf(")", statement, start)
            .Select(end => TreeOf($"FROM {statement[start..end]})"))
            .Where(IsSelect)
            .Take(1)
            .SelectMany(tree => tree.TableFunctions.Take(1))
        where call.Function == name
        select call;

    private bool IsCode(string statement, int place) => !IsValid(TreeOf(statement.Insert(place, " ) ")));

    private SqlNode TreeOf(string sql)
    {
        string json = $"{database.Rows($"SELECT CAST(json_serialize_sql({SqlText.Literal(sql)}) AS VARCHAR)")[0][0]}";

        // DuckDB writes the constant 1e999 as a bare word, which JSON does not have.
        string strict = json
            .Replace("\"value\":Infinity", "\"value\":0")
            .Replace("\"value\":-Infinity", "\"value\":0");
        return new(JsonElement.Parse(strict, AnyDepth));
    }
}
