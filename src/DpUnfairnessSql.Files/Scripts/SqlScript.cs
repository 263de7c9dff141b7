namespace DpUnfairnessSql.Files.Scripts;

/// <summary>One statement, with the calls of our functions that are written in it.</summary>
internal sealed record SqlStatement(string Text, IReadOnlyList<SqlCall> Calls);

/// <summary>A user's SQL, parsed once.</summary>
/// <param name="Text">As it was given.</param>
/// <param name="Statements">None if it is not valid.</param>
/// <param name="IsValid">Whether it is free of syntax errors.</param>
/// <param name="HasComputedSql">Whether it builds a text to run as SQL, whose calls cannot be seen.</param>
/// <param name="Tree">Null unless every statement is a SELECT.</param>
internal sealed record SqlScript(
    string Text, IReadOnlyList<SqlStatement> Statements, bool IsValid, bool HasComputedSql, SqlNode? Tree)
{
    public IEnumerable<SqlCall> Calls => Statements.SelectMany(statement => statement.Calls);

    public bool Gives(string argument) => Calls.Any(call => call.Arguments.Contains(argument));

    /// <summary>Whether a call that cannot be seen may give this argument.</summary>
    public bool MayHide(string argument) =>
        (HasComputedSql || !IsValid) && Text.Contains(argument, StringComparison.OrdinalIgnoreCase);
}
