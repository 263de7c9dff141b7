using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Files;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>
/// Finds declared labels that no row has. A misspelt label merges its group into <c>(other)</c>, which can look fair.
/// This depends on the data and is not charged, so it is for the owner alone.
/// </summary>
/// <param name="source">The table.</param>
/// <param name="plan">What is counted.</param>
/// <param name="valueFor">From a source, a column and a label, the value that the label stands for.</param>
internal sealed class LabelWarnings(string source, CountPlan plan, Func<string, string, string, string?> valueFor)
{
    public IEnumerable<Problem> For(Database database, string column)
    {
        Recoding recoding = plan.RecodingOf(column);
        string[] labels = [.. recoding.Labels?.OfType<string>() ?? []];
        if (labels.Length == 0 || recoding.Bins is not null)
        {
            return [];
        }

        string IsHeldSql(string label) => valueFor(source, column, label) is string value
            ? $"bool_or(held = try(cast_to_type({SqlText.Literal(value)}, held)))"
            : "bool_or(held IS NULL)";

        object?[] isHeld = database.Rows($"""
            SELECT {string.Join(", ", labels.Select(IsHeldSql))}
            FROM (SELECT DISTINCT {SqlText.Identifier(column)} AS held FROM {SqlText.Table(source)})
            """)[0];
        string[] absent = [.. labels.Where((_, place) => isHeld[place] is not true).Select(label => $"'{label}'")];
        string cause = $"no row's '{column}' is {string.Join(" or ", absent)}";
        return absent.Length == 0
            ? []
            : [OwnersWarning.Of(ProblemCode.NoMatch, column, cause, $"Check the spelling in {new Mention("labels")}")];
    }
}
