using DpUnfairnessSql.Files;
using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Policies.Output;

/// <summary>Typed results, under the column names that their SQL functions give them.</summary>
internal static class ResultTables
{
    public static ResultTable Of(IEnumerable<MeasureResult> rows, bool hasSegments) =>
        Table(MeasureResult.Shape, [.. rows], hasSegments);

    public static ResultTable Of(IEnumerable<GroupRateResult> rows) =>
        Table(GroupRateResult.Shape, [.. rows], hasSegments: false);

    /// <summary>A gate's rows. Its reason is printed apart from them.</summary>
    public static ResultTable Of(CheckResult check)
    {
        GateResult[] rows = [.. check.Results.Select(result => result with { Reason = null })];
        ResultTable table = Table(GateResult.Shape, rows, check.HasSegments, MarginColumnsOf([check]));
        return Dated(table, [.. rows.Select(_ => check)]);
    }

    public static ResultTable Of(IEnumerable<MonitorStatus> monitors)
    {
        static string Time(DateTime when) => $"{when:yyyy-MM-dd HH:mm} UTC";
        static object?[] Row(MonitorStatus live) =>
            [live.Name, live.Alarm, live.Epsilon, live.Runs, Time(live.Started), Time(live.LastRun)];

        return new(["monitor", "alarm", "epsilon", "runs", "started", "last_run"], [.. monitors.Select(Row)]);
    }

    /// <summary>For a reader: a margin has no value, and a monitor that goes on has no margin either.</summary>
    public static ResultTable WithoutEmptyColumns(ResultTable table) =>
        Picked(table, Enumerable.Range(0, table.Columns.Count).Where(at => table.Rows.Any(row => row[at] is not null)));

    public static ResultTable Of(BudgetStatus budget) => Table(BudgetStatus.Shape, [budget], hasSegments: false);

    /// <summary>A row for each result, and one for a check that has none. A column never changes its place.</summary>
    public static ResultTable Of(IReadOnlyList<CheckResult> checks)
    {
        (double epsilon, double delta) = CheckResult.CostOf(checks);
        IEnumerable<object?> Unjudged(CheckResult check) => GateResult.Shape.Columns.Select(column => column.Name switch
        {
            "verdict" => VerdictWords.Of(check.Verdict),
            "passed" => false,
            "reason" => (object?)check.Reason,
            _ => null,
        });

        IEnumerable<object?[]> rows =
            from check in checks
            from IResultRow? result in check.Results.DefaultIfEmpty()
            let figures = result?.Values() ?? Unjudged(check)
            let verdict = VerdictWords.Of(check.Verdict)
            select (object?[])[check.Name, .. figures, verdict, check.OnlyWarns, epsilon, delta];
        string[] closing = ["check_verdict", "warning", "run_epsilon", "run_delta"];
        string[] names = ["check", .. GateResult.Shape.Columns.Select(column => column.Name), .. closing];
        CheckResult[] ofRows = [.. checks.SelectMany(check => check.Results.DefaultIfEmpty(), (check, _) => check)];
        string[] ofMargin = [.. GateResult.MarginColumns.Select(column => column.Name)];
        IEnumerable<string> order = names.Except(ofMargin).Concat(MarginColumnsOf(checks).Select(each => each.Name));
        return Dated(Picked(new(names, [.. rows]), order.Select(name => Array.IndexOf(names, name))), ofRows);
    }

    /// <summary>With the notes that only a curator may see. That of overruns comes only if there are some.</summary>
    public static ResultTable Of(IEnumerable<LedgerEntry> entries)
    {
        int end = entries.Any(entry => entry.OverrunSeconds is not null) ? 0 : 1;
        IEnumerable<object?> Public(IResultRow entry) => entry.Values().Select(PlainValue.Of);
        object?[] Row(LedgerEntry entry) => [.. Public(entry), entry.Arguments, entry.Refusal, entry.OverrunSeconds];

        string[] names =
            [.. LedgerEntry.Shape.Columns.Select(column => column.Name), "arguments", "refusal", "overrun_seconds"];
        return new(names[..^end], [.. entries.Select(entry => Row(entry)[..^end])]);
    }

    /// <summary>Adds when each row's check was stored, if any check has a key.</summary>
    private static ResultTable Dated(ResultTable table, CheckResult[] ofRows)
    {
        object?[] Row(object?[] row, CheckResult check) => [.. row, PlainValue.Of(check.StoredAt)];

        return ofRows.Any(check => check.HasKey)
            ? new([.. table.Columns, ResultColumn.StoredAt.Name], [.. table.Rows.Zip(ofRows, Row)])
            : table;
    }

    private static IReadOnlyList<ResultColumn> MarginColumnsOf(IReadOnlyList<CheckResult> checks) =>
        checks.Any(check => check.IsByMargin) ? GateResult.MarginColumns : [];

    private static ResultTable Picked(ResultTable table, IEnumerable<int> columns)
    {
        int[] places = [.. columns];
        object?[] Row(object?[] row) => [.. places.Select(place => row[place])];
        return new([.. places.Select(place => table.Columns[place])], [.. table.Rows.Select(Row)]);
    }

    private static ResultTable Table(
        ResultShape shape, IResultRow[] results, bool hasSegments, IReadOnlyList<ResultColumn>? evenIfEmpty = null)
    {
        object?[][] rows = [.. results.Select(result => result.Values())];

        // The rows cannot tell of segments, since NULL is a segment's label too.
        bool IsUsed(int place) => shape.Columns[place] == ResultColumn.Segment
            ? hasSegments
            : !shape.Columns[place].IsOptional
                || evenIfEmpty?.Contains(shape.Columns[place]) is true
                || rows.Any(row => row[place] is not null);

        var whole = new ResultTable([.. shape.Columns.Select(column => column.Name)], rows);
        return Picked(whole, Enumerable.Range(0, shape.Columns.Count).Where(IsUsed));
    }
}
