namespace DpUnfairnessSql.Sources;

/// <summary>A source's column, with its type as its own database names it.</summary>
internal sealed record SourceColumn(string Name, string Type, bool IsNumeric)
{
    /// <summary>Whether it holds dates or timestamps.</summary>
    public bool IsDate { get; init; }

    /// <summary>Whether it is an enum whose type's name does not say so.</summary>
    public bool IsEnum { get; init; }

    /// <summary>Whether it is known that two of its values are equal only if they print alike.</summary>
    public bool HasOneSpelling { get; init; }

    public bool IsBoolean { get; init; } = Type.ToUpperInvariant() is "BOOLEAN" or "BOOL" or "NULLABLE(BOOL)";

    public void RequireFits(CountedColumn needed)
    {
        if (needed.NumericFor is string argument)
        {
            RequireNumeric(argument);
        }

        if (needed.DatesFor is not null && !IsDate)
        {
            throw UnfairnessException.Of(
                ProblemCode.UnfitColumn,
                needed.DatesFor,
                Name,
                $"column '{Name}' does not hold dates; its type is {Type}");
        }
    }

    public void RequireNumeric(string argument)
    {
        if (!IsNumeric)
        {
            throw UnfairnessException.Of(
                ProblemCode.UnfitColumn, argument, Name, $"column '{Name}' is not numeric; its type is {Type}");
        }
    }
}

/// <summary>Columns of one source, found by name. A schema is public.</summary>
internal sealed class TableSchema(IReadOnlyList<SourceColumn> columns)
{
    public IReadOnlyList<SourceColumn> Columns => columns;

    /// <summary>A column that is known to be there.</summary>
    public SourceColumn this[string name] => Find(name, "source", "column", "the source");

    public SourceColumn Find(string name, string argument, string kind, string table) =>
        Names.Find(name, columns, column => column.Name, argument, kind, $"in '{table}'");
}
