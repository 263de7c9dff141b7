namespace DpUnfairnessSql.Results;

internal enum ColumnType
{
    Text,
    Real,
    Whole,
    Flag,
    Time,
}

/// <summary>A result's values, in the order of its <see cref="ResultShape"/>.</summary>
internal interface IResultRow
{
    object?[] Values();
}

/// <summary>The SQL columns of one kind of result.</summary>
internal sealed record ResultShape(string Name, IReadOnlyList<(string Name, ColumnType Type)> Columns)
{
    public static ResultShape Measure { get; } = new("measure",
    [
        .. All(ColumnType.Text, "measure", "method", "criterion"),
        .. All(ColumnType.Real, "value", "ci_low", "ci_high", "epsilon", "sensitivity"),
        ("row_count", ColumnType.Whole),
    ]);

    public static ResultShape Gate { get; } = new("gate",
        [.. Measure.Columns, ("threshold", ColumnType.Real), ("verdict", ColumnType.Text), ("passed", ColumnType.Flag)]);

    public static ResultShape Cell { get; } = new("cell",
    [
        .. All(ColumnType.Text, "protected", "outcome", "admissible"),
        ("observed", ColumnType.Whole),
        .. All(ColumnType.Real, "expected", "outcome_rate", "contribution"),
    ]);

    public static ResultShape Budget { get; } = new("budget",
        [.. All(ColumnType.Real, "epsilon_total", "epsilon_spent", "epsilon_remaining", "delta_total", "delta_spent", "delta_remaining")]);

    public static ResultShape Charge { get; } = new("charge",
        [("when", ColumnType.Time), .. All(ColumnType.Text, "function", "source", "criterion"), .. All(ColumnType.Real, "epsilon", "delta")]);

    public static IReadOnlyList<ResultShape> OfReleases { get; } = [Measure, Gate, Cell];

    private static IEnumerable<(string, ColumnType)> All(ColumnType type, params string[] names) => names.Select(name => (name, type));
}
