using DpUnfairnessSql.Files;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>
/// Finds declared labels that no row has. A misspelt label merges its group into <c>(other)</c>, which can look fair.
/// This depends on the data and is not charged, so it is for the owner alone.
/// </summary>
/// <param name="call">What is measured.</param>
/// <param name="valueFor">From a source, a column and a label, the value that the label stands for.</param>
internal sealed class LabelWarnings(MeasureCall call, Func<string, string, string, string?> valueFor)
{
    public IEnumerable<string> For(Database database, string column)
    {
        string[] labels = [.. call.Options.LabelsOf(column)?.OfType<string>() ?? []];
        if (labels.Length == 0 || call.Options.BinsOf(column) is not null)
        {
            return [];
        }

        string IsHeldSql(string label) => valueFor(call.Source, column, label) is string value
            ? $"bool_or(held = try(cast_to_type({SqlText.Literal(value)}, held)))"
            : "bool_or(held IS NULL)";

        object?[] isHeld = database.Rows($"""
            SELECT {string.Join(", ", labels.Select(IsHeldSql))}
            FROM (SELECT DISTINCT {SqlText.Identifier(column)} AS held FROM {SqlText.Table(call.Source)})
            """)[0];
        string[] absent = [.. labels.Where((_, place) => isHeld[place] is not true).Select(label => $"'{label}'")];
        return absent.Length == 0
            ? []
            : [$"no row's '{column}' is {string.Join(" or ", absent)}. Check the spelling in --labels."];
    }
}
