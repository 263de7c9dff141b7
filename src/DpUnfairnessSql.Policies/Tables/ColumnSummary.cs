using DpUnfairnessSql.Counting;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>What a column holds, over all rows. It is exact, so it is for the owner alone.</summary>
internal sealed record ColumnSummary(string Name, string Type)
{
    /// <summary>The table's people, or NaN if a weight is not a count.</summary>
    public double People { get; init; }

    /// <summary>The people for whom the column is NULL.</summary>
    public double Missing { get; init; }

    /// <summary>The distinct values other than NULL.</summary>
    public long Labels { get; init; }

    /// <summary>The labels that remain once final punctuation is dropped.</summary>
    public long LabelsWithoutPunctuation { get; init; }

    /// <summary>Whether every label is a date, by its type or by its spelling.</summary>
    public bool HoldsDates { get; init; }

    /// <summary>Whether some label is written like 01/02/2024.</summary>
    public bool HasYearLast { get; init; }

    /// <summary>The first day, if the column's type is a date or a timestamp and it has one.</summary>
    public DateOnly? FirstDay { get; init; }

    /// <summary>The last day, likewise.</summary>
    public DateOnly? LastDay { get; init; }

    /// <summary>The least value, if the column is numeric and has one.</summary>
    public double? Least { get; init; }

    /// <summary>The greatest value, if the column is numeric and has one.</summary>
    public double? Greatest { get; init; }

    public bool IsNumeric => DuckDbValues.IsNumeric(Type);

    public bool HasDateType => DuckDbValues.IsDate(Type);
}
