using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Sources;

namespace DpUnfairnessSql.Servers.Comparing;

/// <summary>
/// Writes one server's SQL that compares a column with a caller's texts. A text of the wrong type is refused from the
/// schema alone, and no row's value makes the SQL raise.
/// </summary>
internal abstract class Comparisons(Func<string, string> quote, Zone zone)
{
    protected Zone Zone { get; } = zone;

    public static UnfairnessException UnknownZone(string product, Zone zone) =>
        UnfairnessException.InArgument(Zone.ArgumentName, $"the {product} server does not know '{zone.Name}'");

    public static UnfairnessException Misfit(SourceColumn column, string text, string argument) =>
        UnfairnessException.Of(
            ProblemCode.InvalidArgument,
            argument,
            column.Name,
            $"column '{column.Name}' cannot be compared with '{text}'; its type is {column.Type}");

    /// <summary>A condition that is true where the column matches and false elsewhere, never NULL.</summary>
    /// <exception cref="UnfairnessException">The match does not fit the column's type.</exception>
    public string Matches(SourceColumn column, ValueMatch match, string argument)
    {
        column.RequireFits(new CountedColumn(column.Name, argument).ComparedWith(match, argument));
        Operand operand = OperandOf(column);
        RequireFit(column, operand, match.Texts, argument);

        string test = match.IsRange ? InRange((OrderedOperand)operand, match) : InList(operand, match.Texts);
        string ofValues = match.IsNegated ? $"NOT ({test})" : $"({test})";

        // NULL is settled apart, since old ClickHouse makes NULL of "NULL OR true".
        bool takesNull = match.Values.Contains(null) != match.IsNegated;
        return takesNull
            ? $"({Name(column)} IS NULL OR {ofValues})"
            : $"({Name(column)} IS NOT NULL AND {ofValues})";
    }

    /// <summary>The place of a value's declared label, or their number for any other value.</summary>
    /// <param name="column">The column.</param>
    /// <param name="labels">Its <see cref="Recoding.LabelValues"/>.</param>
    /// <param name="bin">The value's bin number, if the labels are those of bins.</param>
    public string LabelKey(SourceColumn column, IReadOnlyList<string?> labels, string? bin)
    {
        const string Argument = "labels";
        Operand operand = bin is null ? OperandOf(column) : Doubles(bin);
        RequireFit(column, operand, labels.OfType<string>(), Argument);

        int placeOfNull = labels.Count;
        OrderedDictionary<string, int> places = [];
        foreach ((int place, string? label) in labels.Index())
        {
            if (label is null)
            {
                placeOfNull = place;
            }
            else if (operand.Constant(label) is string constant && !places.TryAdd(constant, place))
            {
                throw UnfairnessException.InArgument(
                    Argument, $"the list for '{column.Name}' has two labels that are the same value");
            }
        }

        string ofValues = places.Count == 0 ? $"{labels.Count}" : LookUp(operand, places, labels.Count);
        return $"CASE WHEN {Name(column)} IS NULL THEN {placeOfNull} ELSE {ofValues} END";
    }

    /// <summary>A date's bin number, as <see cref="DateBins"/> reads it. NULL stays NULL.</summary>
    public abstract string DateBin(SourceColumn column, DatePeriod period);

    protected string Name(SourceColumn column) => quote(column.Name);

    /// <summary>No text may fit a type that is unknown, since comparing its spelling would miss rows unseen.</summary>
    protected abstract Operand OperandOf(SourceColumn column);

    protected abstract FloatOperand Doubles(string value);

    /// <summary>The number that goes with the constant that a value equals.</summary>
    protected abstract string LookUp(Operand operand, OrderedDictionary<string, int> numbers, int otherwise);

    protected virtual string IsAnyOf(Operand operand, string[] constants) =>
        $"{operand.Sql} IN ({Sql.List(constants)})";

    private static void RequireFit(SourceColumn column, Operand operand, IEnumerable<string> texts, string argument)
    {
        if (texts.FirstOrDefault(text => !operand.Fits(text)) is string misfit)
        {
            throw Misfit(column, misfit, argument);
        }
    }

    private static string InRange(OrderedOperand operand, ValueMatch range)
    {
        string?[] tests =
        [
            range.From is null ? null : operand.IsAtLeast(range.From),
            range.Below is null ? null : $"NOT ({operand.IsAtLeast(range.Below)})",
            operand.IsNotNaN,
        ];
        return string.Join(" AND ", tests.OfType<string>());
    }

    private string InList(Operand operand, IEnumerable<string> texts)
    {
        string[] constants = [.. texts.Select(operand.Constant).OfType<string>().Distinct()];
        return constants.Length == 0 ? OrderedOperand.Never : IsAnyOf(operand, constants);
    }
}
