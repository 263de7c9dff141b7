namespace DpUnfairnessSql.Cli.Output;

/// <summary>Typed results, under the column names that their SQL functions give them.</summary>
internal static class ResultTables
{
    private static readonly Column<MeasureResult>[] MeasureColumns =
    [
        new("measure", row => row.Measure),
        new("method", row => row.Method),
        new("criterion", row => row.Criterion),
        new("value", row => row.Value),
        new("ci_low", row => row.CiLow),
        new("ci_high", row => row.CiHigh),
        new("epsilon", row => row.Epsilon),
        new("sensitivity", row => row.Sensitivity),
        new("row_count", row => row.RowCount),
    ];

    private static readonly Column<MeasureResult> Chance = new("chance", row => row.Chance) { IsOptional = true };

    private static readonly Column<GateResult>[] GateColumns =
    [
        .. MeasureColumns.Select(column => new Column<GateResult>(column.Name, column.Read)),
        new("threshold", row => row.Threshold),
        new("verdict", row => CheckWords.Of(row.Verdict)),
        new("passed", row => row.Passed),
        new(Chance.Name, Chance.Read) { IsOptional = true },
        new("min_people", row => row.MinPeople) { IsOptional = true },
    ];

    private static readonly Column<BudgetStatus>[] BudgetColumns =
    [
        new("epsilon_total", row => row.EpsilonTotal),
        new("epsilon_spent", row => row.EpsilonSpent),
        new("epsilon_remaining", row => row.EpsilonRemaining),
        new("delta_total", row => row.DeltaTotal),
        new("delta_spent", row => row.DeltaSpent),
        new("delta_remaining", row => row.DeltaRemaining),
    ];

    private static readonly Column<LedgerEntry>[] LedgerColumns =
    [
        new("when", row => row.When),
        new("function", row => row.Function),
        new("source", row => row.Source),
        new("criterion", row => row.Criterion),
        new("epsilon", row => row.Epsilon),
        new("delta", row => row.Delta),
        new("arguments", row => row.Arguments),
        new("refusal", row => row.Refusal),
        new("overrun_seconds", row => row.OverrunSeconds) { IsOptional = true },
    ];

    public static ResultTable Of(IEnumerable<MeasureResult> rows, bool hasSegments) =>
        Table([.. Segment<MeasureResult>(hasSegments), .. MeasureColumns, Chance], rows);

    public static ResultTable Of(IEnumerable<GateResult> rows, bool hasSegments) =>
        Table([.. Segment<GateResult>(hasSegments), .. GateColumns], rows);

    /// <summary>A row for each result, and one for a check that has none. The columns are always the same.</summary>
    public static ResultTable Of(IReadOnlyList<CheckOutcome> checks)
    {
        (double epsilon, double delta) = CheckOutcome.CostOf(checks);
        Column<GateResult>[] gateColumns = [.. Segment<GateResult>(hasSegments: true), .. GateColumns];
        object?[] Values(CheckOutcome check, GateResult? result) =>
        [
            check.Name,
            .. gateColumns.Select(column => result is null ? Unjudged(column.Name) : column.ValueIn(result)),
            result?.Reason ?? check.Reason,
            CheckWords.Of(check.Verdict),
            check.OnlyWarns,
            epsilon,
            delta,
        ];

        IEnumerable<object?[]> RowsOf(CheckOutcome check) =>
            check.Results.DefaultIfEmpty().Select(result => Values(check, result));

        string[] closing = ["reason", "check_verdict", "warning", "run_epsilon", "run_delta"];
        string[] names = ["check", .. gateColumns.Select(column => column.Name), .. closing];
        return new(names, [.. checks.SelectMany(RowsOf)]);
    }

    public static ResultTable Of(BudgetStatus budget) => Table(BudgetColumns, [budget]);

    public static ResultTable Of(IEnumerable<LedgerEntry> rows) => Table(LedgerColumns, rows);

    private static object? Unjudged(string column) => column switch
    {
        "verdict" => CheckWords.Of(Verdict.Inconclusive),
        "passed" => false,
        _ => null,
    };

    // The rows cannot tell, since NULL is a segment's label too.
    private static Column<TRow>[] Segment<TRow>(bool hasSegments)
        where TRow : MeasureResult =>
        hasSegments ? [new("segment", row => row.Segment)] : [];

    private static ResultTable Table<TRow>(Column<TRow>[] possible, IEnumerable<TRow> rows)
    {
        bool IsUsed(Column<TRow> column) => !column.IsOptional || rows.Any(row => column.Read(row) is not null);

        Column<TRow>[] columns = [.. possible.Where(IsUsed)];
        object?[] Values(TRow row) => [.. columns.Select(column => column.ValueIn(row))];

        string[] names = [.. columns.Select(column => column.Name)];
        return new(names, [.. rows.Select(Values)]);
    }

    private sealed record Column<TRow>(string Name, Func<TRow, object?> Read)
    {
        /// <summary>Whether it is left out unless a row fills it.</summary>
        public bool IsOptional { get; init; }

        public object? ValueIn(TRow row) => PlainValue.Of(Read(row));
    }
}
