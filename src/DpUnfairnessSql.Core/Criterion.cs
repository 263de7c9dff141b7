namespace DpUnfairnessSql;

/// <summary>The claim that the protected columns are independent of the outcome, given the admissible ones.</summary>
/// <remarks>Two criteria are equal when each role has the same names, in the same order and letter case.</remarks>
public sealed class Criterion : IEquatable<Criterion>
{
    // DuckDB's time to plan a query grows with the square of its grouping columns.
    private const int MaxColumns = 200;

    private readonly string[] _roles;
    private readonly string _text;

    /// <summary>Takes column names literally.</summary>
    /// <exception cref="UnfairnessException">A role is empty, or columns are repeated or too many.</exception>
    public Criterion(
        IEnumerable<string> protectedColumns, IEnumerable<string> outcome, IEnumerable<string>? admissible = null)
        : this(["protected", "outcome", "admissible"], [[.. protectedColumns], [.. outcome], [.. admissible ?? []]])
    {
    }

    /// <summary>For a function with its own names for the roles. A snapshot's columns are all in the first.</summary>
    internal Criterion(string[] roles, IReadOnlyList<string>[] columns)
    {
        _roles = roles;
        Protected = RequireSome(columns[0], roles[0]);
        Outcome = roles.Length > 1 ? RequireSome(columns[1], roles[1]) : [];
        Admissible = roles.Length > 2 ? columns[2] : [];
        if (Columns.Count > MaxColumns)
        {
            throw UnfairnessException.InArgument(
                "criteria", $"a criterion may have {MaxColumns} columns, and this one has {Columns.Count}");
        }

        RequireOneRoleEach();
        _text = CriterionText.Format(this);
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
    [
        .. Protected.Select(name => (_roles[0], name)),
        .. Outcome.Select(name => (_roles[1], name)),
        .. Admissible.Select(name => (_roles[2], name)),
    ];

    /// <summary>Lets a text stand wherever a criterion is expected, as <see cref="Parse"/> reads it.</summary>
    public static implicit operator Criterion(string text) => Parse(text);

    /// <summary>Compares by value.</summary>
    public static bool operator ==(Criterion? left, Criterion? right) => Equals(left, right);

    /// <summary>Compares by value.</summary>
    public static bool operator !=(Criterion? left, Criterion? right) => !Equals(left, right);

    /// <summary>
    /// Reads a text such as <c>sex, race ~ income | hours</c>. Double-quote a name that holds <c>~</c>, <c>|</c> or
    /// a comma.
    /// </summary>
    /// <exception cref="UnfairnessException">The text is not a criterion.</exception>
    public static Criterion Parse(string text) => CriterionText.Parse(text);

    /// <inheritdoc/>
    public bool Equals(Criterion? other) => _text == other?._text;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Criterion);

    /// <inheritdoc/>
    public override int GetHashCode() => _text.GetHashCode();

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() => _text;

    private static IReadOnlyList<string> RequireSome(IReadOnlyList<string> columns, string role) =>
        columns.Count > 0 ? columns : throw UnfairnessException.InArgument(role, "name at least one column");

    private void RequireOneRoleEach()
    {
        var roles = new Dictionary<string, string>(Names.Comparer);
        foreach ((string role, string column) in ColumnsByRole)
        {
            Names.Require(column, role);
            if (!roles.TryAdd(column, role))
            {
                throw UnfairnessException.Of(
                    ProblemCode.InvalidArgument,
                    role,
                    column,
                    $"column '{column}' is already used as {roles[column]}, and a column can have only one role");
            }
        }
    }
}
