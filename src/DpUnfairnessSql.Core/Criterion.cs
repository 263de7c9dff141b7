using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql;

/// <summary>The claim that the protected columns are independent of the outcome, given the admissible ones.</summary>
public sealed class Criterion
{
    /// <summary>Takes column names literally.</summary>
    /// <exception cref="UnfairnessException">A role is empty, or a column is named twice.</exception>
    public Criterion(IEnumerable<string> protectedColumns, IEnumerable<string> outcome, IEnumerable<string>? admissible = null)
    {
        Protected = [.. protectedColumns];
        Outcome = [.. outcome];
        Admissible = [.. admissible ?? []];
        if (Protected.Count == 0 || Outcome.Count == 0)
        {
            throw UnfairnessException.InArgument(Protected.Count == 0 ? "protected" : "outcome", "name at least one column");
        }

        var roles = new Dictionary<string, string>(Names.Comparer);
        foreach ((string role, string column) in ColumnsByRole)
        {
            if (!roles.TryAdd(Names.Require(column, role), role))
            {
                throw UnfairnessException.InArgument(role, $"column '{column}' is already used as {roles[column]}, and a column can have only one role");
            }
        }
    }

    /// <summary>The columns that must not matter, such as sex.</summary>
    public IReadOnlyList<string> Protected { get; }

    /// <summary>The columns that hold the result, such as income.</summary>
    public IReadOnlyList<string> Outcome { get; }

    /// <summary>The columns that may explain a difference. It can be empty.</summary>
    public IReadOnlyList<string> Admissible { get; }

    internal bool IsConditional => Admissible.Count > 0;

    internal IReadOnlyList<string> Columns => [.. Protected, .. Outcome, .. Admissible];

    internal IEnumerable<(string Role, string Column)> ColumnsByRole =>
        [.. Protected.Select(name => ("protected", name)), .. Outcome.Select(name => ("outcome", name)), .. Admissible.Select(name => ("admissible", name))];

    /// <summary>Lets a text stand wherever a criterion is expected, as <see cref="Parse"/> reads it.</summary>
    public static implicit operator Criterion(string text) => Parse(text);

    /// <summary>Reads a text such as <c>sex, race ~ income | hours</c>. Double-quote a name that holds <c>~</c>, <c>|</c> or a comma.</summary>
    /// <exception cref="UnfairnessException">The text is not a criterion.</exception>
    public static Criterion Parse(string text) => CriterionText.Parse(text);

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() => CriterionText.Format(this);
}
