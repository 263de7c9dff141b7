using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Sources;

namespace DpUnfairnessSql.Servers;

/// <summary>Writes a plan's query for a server with window functions, as <see cref="CellReader"/> reads it.</summary>
internal sealed class WindowCountingSql(WindowDialect dialect, CountPlan plan, TableSchema schema)
{
    private const string Shares = "__dpfair_shares";

    private readonly RowWeight _weight = dialect.WeightOf(plan, schema);
    private readonly string[] _columns = [.. plan.LabelColumns.Select(column => column.Name)];

    private string CountOfRows => _weight.Kept is null ? dialect.CountAll : "CAST(sum(kept) AS BIGINT)";

    private string? AmountKey => plan.AmountColumn is string amount ? Key(amount) : null;

    private string CountOfPeople => _weight switch
    {
        { Units: not null } or { Person: not null } => ValueSql.SumOfWeights("weight"),
        _ => AmountKey is null ? CountOfRows : $"{plan.People.Units} * {CountOfRows}",
    };

    private string SumOfShares => $"sum({AmountKey} * kept)";

    private string SumOfFavored => _weight switch
    {
        { Person: not null } => "sum(favored)",
        { Units: not null } => $"sum({AmountSql.PartOf("weight", AmountKey!, plan.People)})",
        _ => SumOfShares,
    };

    /// <summary>A wide decimal, because SQL Server's sum of BIGINT can overflow.</summary>
    public static string Summable(string units) => $"CAST(CAST({units} AS BIGINT) AS DECIMAL(38, 0))";

    public string Over(string table)
    {
        string tallies = Sql.UnionAll(plan.Tallies.Select((tally, index) => NumberLabels(tally, index, table)));
        return _weight.Person is null ? tallies : $"""
            WITH {Shares} AS (
                {SharesOfPeople(table)}
            )
            {tallies}
            """;
    }

    private static string PartOfId(int place) => $"person{place}";

    private string Key(string column) => $"k{Array.FindIndex(_columns, name => Names.Comparer.Equals(name, column))}";

    private string Spelling(string column)
    {
        string type = plan.RecodingOf(column) switch
        {
            { PublicLabels: not null } or { Bins.Period: not null } => "int",
            { Bins: not null } => "float",
            _ => schema[column].Type,
        };
        return dialect.ExactSpelling(Key(column), type);
    }

    private string RoleNumber(IReadOnlyList<string> columns) =>
        plan.CombinationsOf(columns) is Combinations combinations
            ? ValueSql.NumberOf(combinations, columns.Select(Key))
            : $"CAST(dense_rank() OVER (ORDER BY {Sql.List(columns.Select(Key))}) AS INTEGER)";

    private string NumberLabels(Tally tally, int index, string table)
    {
        string[] results =
        [
            $"{index}",
            RoleNumber(tally.Criterion.Admissible),
            RoleNumber(tally.Criterion.Protected),
            RoleNumber(tally.Criterion.Outcome),
            "people",
            RoleNumber(plan.Segments),
            .. plan.SpelledColumns(tally).Select(column => dialect.SpellingToSend($"{Key(column)}_spelling")),
        ];
        string occupied = $"({Group(tally, table)}) AS grouped WHERE people <> 0";
        return $"""
            SELECT {Sql.List(results)}
            FROM ({dialect.FirstRows(plan.MaxCells + 1L, occupied)}) AS cells
            """;
    }

    private string Group(Tally tally, string table)
    {
        string[] columns = [.. tally.Criterion.Columns, .. plan.Segments];
        string[] keys = [.. columns.Where(IsGrouped).Select(Key)];
        string[] spelled = [.. plan.SpelledColumns(tally).Where(IsGrouped)];
        string favored = AmountKey is null ? "" : $", {SumOfFavored} AS favored";
        string groups = $"""
            SELECT {Sql.List([.. keys, .. spelled.Select(NamedSpelling)])}, {CountOfPeople} AS people{favored}
            FROM {(_weight.Person is null ? SourceRows(columns, table) : Shares)}
            GROUP BY {Sql.List([.. keys, .. spelled.Select(Spelling)])}
            """;
        IEnumerable<string> spellings = plan.SpelledColumns(tally)
            .Select(column => IsGrouped(column) ? $"{Key(column)}_spelling" : NamedSpelling(column));
        return AmountKey is null ? groups : AmountSql.Split(groups, [.. columns.Select(Key), .. spellings], AmountKey);
    }

    private bool IsGrouped(string column) => Key(column) != AmountKey;

    private string NamedSpelling(string column) => $"{Spelling(column)} AS {Key(column)}_spelling";

    /// <summary>
    /// Each person's units in each cell, from one pass. The cell is that of all tallies together, so that they round
    /// alike and have one total. Rows whose id is all NULL are as many people of one row.
    /// </summary>
    private string SharesOfPeople(string table)
    {
        string keys = Sql.List(_columns.Where(IsGrouped).Select(Key));
        IEnumerable<string> spelled =
            plan.Tallies.SelectMany(plan.SpelledColumns).Where(IsGrouped).Distinct(Names.Comparer);
        string[] parts = [.. _weight.Person!.Select((_, place) => PartOfId(place))];
        string id = Sql.List(parts);
        string hasNoId = string.Join(" AND ", parts.Select(part => $"{part} IS NULL"));
        string divisor = $"CASE WHEN ({hasNoId}) OR all_rows = 0 THEN 1 ELSE all_rows END";
        string favored = AmountKey is null ? "" : $", own_shares / {divisor} AS favored";
        string shares = AmountKey is null ? "" : $", CAST({SumOfShares} AS BIGINT) AS own_shares";
        return $"""
            SELECT {keys}, {Summable($"{People.UnitsOfDividedPerson} * own_rows / {divisor}")} AS weight{favored}
            FROM (
                SELECT *, CAST(sum(own_rows) OVER (PARTITION BY {id}) AS BIGINT) AS all_rows
                FROM (
                    SELECT {keys}, {id}, {CountOfRows} AS own_rows{shares}
                    FROM {SourceRows(_columns, table)}
                    GROUP BY {Sql.List([id, keys, .. spelled.Select(Spelling)])}
                ) AS own_cells
            ) AS own_cells_and_totals
            """;
    }

    private string SourceRows(string[] columns, string table)
    {
        List<string> values = [.. columns.Select(name => $"{dialect.KeySql(plan, schema, name)} AS {Key(name)}")];
        if (_weight.KeptUnits is string units)
        {
            values.Add($"{Summable(units)} AS weight");
        }
        else if (_weight.Kept is string kept)
        {
            values.Add($"CAST({kept} AS BIGINT) AS kept");
        }

        values.AddRange((_weight.Person ?? []).Select((part, place) => $"{part} AS {PartOfId(place)}"));
        return $"""
            (
                SELECT {Sql.List(values)}
                FROM {table}
            ) AS source_rows
            """;
    }
}
