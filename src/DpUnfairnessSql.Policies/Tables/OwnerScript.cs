using DpUnfairnessSql.Files;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>Runs an owner's script a statement at a time, reading the files that each gives as a source.</summary>
internal sealed class OwnerScript(Database database, SourceFiles sourceFiles)
{
    /// <summary>Keeps the last result that has columns.</summary>
    public ResultTable Run(string script)
    {
        // Run whole, a script with a syntax error is refused before any of it is charged.
        if (HasSyntaxError(script))
        {
            return database.LastResult(script);
        }

        var last = new ResultTable([], []);
        foreach (string statement in SqlScript.Statements(script))
        {
            ResultTable result = RunStatement(statement);
            last = result.Columns.Count > 0 ? result : last;
        }

        return last;
    }

    private bool HasSyntaxError(string script)
    {
        string sql = $"SELECT json_serialize_sql({SqlText.Literal(script)}) ->> 'error_type'";
        return database.Rows(sql)[0][0] is "parser";
    }

    private ResultTable RunStatement(string statement)
    {
        foreach (string source in SqlScript.LiteralSources(statement))
        {
            sourceFiles.Prepare(source);
        }

        while (true)
        {
            try
            {
                return database.LastResult(statement);
            }
            catch (UsageException) when (sourceFiles.Unprepared is string source)
            {
                // It failed while it was bound, so none of it has run or been charged.
                sourceFiles.Prepare(source);
            }
        }
    }
}
