using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Counting;

/// <summary>Writes DuckDB's SQL that compares a column with a caller's texts, in the column's own type.</summary>
/// <remarks>
/// Every CASE here turns on the type and the texts alone, so DuckDB folds it to one plain comparison, which it can
/// push down into a file. A text of the wrong type raises whatever the rows hold.
/// </remarks>
/// <param name="value">The column.</param>
/// <param name="column">Its name, for errors.</param>
/// <param name="argument">The argument that gave the texts.</param>
/// <param name="zone">The zone of times that name none.</param>
internal sealed class DuckDbComparison(string value, string column, string argument, Zone zone)
{
    private const int TextsInError = 5;

    /// <summary>Writes a test from the column and from what writes a text as a constant of the same type.</summary>
    private delegate string Test(string left, Func<string, string> constant);

    /// <summary>For a column of a file's labels, where a caller's text must be read as the file's are.</summary>
    public Func<string, string> TextConstant { get; init; } = SqlText.Literal;

    /// <summary>True where the value matches, and false or NULL elsewhere.</summary>
    public string Matches(ValueMatch match)
    {
        string IsListed(string left, Func<string, string> constant) =>
            $"{left} IN ({Sql.List(match.Texts.Select(constant))})";

        string? test = match switch
        {
            { IsRange: true } => InRange(match),
            { Texts.Count: > 0 } => InOwnType(match.Texts, IsListed),
            _ => null,
        };
        return ValueSql.Matches(match, value, test);
    }

    /// <summary>1 where the value matches, and 0 elsewhere.</summary>
    public string FavorableKey(ValueMatch match, string type)
    {
        // For the usual single value, one comparison that is never NULL spares a pass over the rows.
        string isMatch = match is { IsNegated: false, Values: [string only] }
            ? InOwnType([only], (left, constant) => $"{left} IS NOT DISTINCT FROM {constant(only)}")
            : $"coalesce({Matches(match)}, false)";
        return $"CAST({isMatch} AS {type})";
    }

    /// <summary>A declared label's key. No step depends on where other rows' labels were found.</summary>
    public string LabelKey(Recoding recoding)
    {
        IReadOnlyList<string?> labels = recoding.LabelValues;
        string Place(string left, Func<string, string> constant)
        {
            string[] constants = [.. labels.Select(label => label is null ? "NULL" : constant(label))];
            string repeats = $"{argument}: the list for '{column}' has two labels that are the same value";

            // list_position ignores collations.
            IEnumerable<string> tests = constants.Select(label => $"{left} IS NOT DISTINCT FROM {label}");
            return $"""
                CASE
                    WHEN {HasRepeat(constants)} THEN error({SqlText.Literal(repeats)})
                    WHEN {DuckDbValues.HasCollation(left)} THEN list_position([{Sql.List(tests)}], true)
                    ELSE list_position([{Sql.List(constants)}], {left})
                END
                """;
        }

        string place = InOwnType([.. labels.OfType<string>()], Place);
        return $"CAST(coalesce({place} - 1, {labels.Count}) AS USMALLINT)";
    }

    /// <summary>Compares every pair, because <c>list_unique</c> ignores collations.</summary>
    private static string HasRepeat(IEnumerable<string> constants) => $"""
        list_transform([[{Sql.List(constants)}]], lambda labels:
            list_max(list_transform(labels, lambda one: len(list_filter(labels, lambda other: one = other))))
        )[1] > 1
        """;

    private static string DoubleConstant(string text) => $"CAST('{NumberText.ParseOrNull(text)?.ToText()}' AS DOUBLE)";

    private string InRange(ValueMatch range)
    {
        string IsBetween(string left, Func<string, string> constant) =>
            ValueSql.InRange(left, range, constant);

        (string hasType, string kind) = range.IsRangeOfNumbers
            ? (DuckDbValues.HasNumericType(value), "numbers")
            : (DuckDbValues.HasDateType(value), "dates");

        // DuckDB puts NaN above infinity, where it would lie in every range that has no upper end.
        string isNotNaN = $"{value} <= try(cast_to_type('inf', {value}))";
        return $"""
            CASE
                WHEN NOT {hasType}
                    THEN {DuckDbValues.Refuse(value, $"{argument}: a range of {kind} does not fit column '{column}'")}
                WHEN typeof({value}) IN ('FLOAT', 'DOUBLE') THEN {InOwnType(range.Texts, IsBetween)} AND {isNotNaN}
                ELSE {InOwnType(range.Texts, IsBetween)}
            END
            """;
    }

    private string InOwnType(IReadOnlyList<string> texts, Test test)
    {
        string typed = $"try(cast_to_type(CAST([{Sql.List(texts.Select(FittedText))}] AS VARCHAR[]), [{value}]))";
        string listed = Names.Listed(texts.Take(TextsInError)) + (texts.Count > TextsInError ? ", ..." : "");
        string refusal = DuckDbValues.Refuse(value, $"{argument}: column '{column}' cannot be compared with {listed}");
        string isTimeOnDate = texts.Select(zone.AsDay).Any(ValueMatch.HasTimeOfDay)
            ? $"typeof({value}) = 'DATE'"
            : "false";

        // A cast to an ENUM would tell which labels it has.
        return $"""
            CASE
                WHEN contains(typeof({value}), 'ENUM(') THEN {test($"CAST({value} AS VARCHAR)", SqlText.Literal)}
                {NumberBranch(texts, typed, test, refusal)}
                WHEN {typed} IS NULL OR {isTimeOnDate} THEN {refusal}
                ELSE {test(value, text => $"try(cast_to_type({FittedText(text)}, {value}))")}
            END
            """;
    }

    /// <summary>A cast would read a time in the connection's zone, or drop its offset.</summary>
    private string FittedText(string text)
    {
        string instant = zone.AsInstant(text);
        string clockTime = zone.AsClockTime(text);
        return instant == text && clockTime == text ? TextConstant(text) : $"""
            CASE
                WHEN {DuckDbTimes.IsInstant(value)} THEN {SqlText.Literal(instant)}
                WHEN starts_with(typeof({value}), 'TIMESTAMP') THEN {SqlText.Literal(clockTime)}
                WHEN typeof({value}) = 'DATE' THEN {SqlText.Literal(zone.AsDay(text))}
                ELSE {TextConstant(text)}
            END
            """;
    }

    /// <summary>A cast would round 1.5 to the integer 2, so such numbers are compared as doubles.</summary>
    private string NumberBranch(IReadOnlyList<string> texts, string typed, Test test, string refusal)
    {
        string isNumeric = DuckDbValues.HasNumericType(value);
        if (!texts.All(ValueMatch.IsNumber))
        {
            return $"WHEN {isNumeric} THEN {refusal}";
        }

        string doubles = $"CAST([{Sql.List(texts.Select(DoubleConstant))}] AS DOUBLE[])";
        string isRounded = $"typeof({value}) <> 'FLOAT' AND TRY_CAST({typed} AS DOUBLE[]) IS DISTINCT FROM {doubles}";
        return $"""
            WHEN {isNumeric} AND ({typed} IS NULL OR ({isRounded}))
                THEN {test($"TRY_CAST({value} AS DOUBLE)", DoubleConstant)}
            """;
    }
}
