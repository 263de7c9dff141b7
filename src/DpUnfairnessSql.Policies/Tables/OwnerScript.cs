using DpUnfairnessSql.Files;
using DpUnfairnessSql.Files.Scripts;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>Runs an owner's script a statement at a time, reading the files that each gives as a source.</summary>
internal sealed class OwnerScript(Database database, SourceFiles sourceFiles)
{
    /// <summary>Keeps the last result that has columns.</summary>
    public ResultTable Run(SqlScript script)
    {
        // Run whole, a script with a syntax error is refused before any of it is charged.
        if (!script.IsValid)
        {
            return database.LastResult(script.Text);
        }

        var last = new ResultTable([], []);
        foreach (SqlStatement statement in script.Statements)
        {
            ResultTable result = RunStatement(statement);
            last = result.Columns.Count > 0 ? result : last;
        }

        return last;
    }

    private ResultTable RunStatement(SqlStatement statement)
    {
        foreach (string source in statement.Calls.Select(call => call.TextOf("source")).OfType<string>())
        {
            sourceFiles.Prepare(source);
        }

        while (true)
        {
            try
            {
                return database.LastResult(statement.Text);
            }
            catch (UsageException) when (sourceFiles.Unprepared is string source)
            {
                // It failed while it was bound, so none of it has run or been charged.
                sourceFiles.Prepare(source);
            }
        }
    }
}
