using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Counting;

/// <summary>
/// Writes DuckDB's query for the rows that a plan counts: filtered, recoded and weighed, under names of our own.
/// </summary>
internal sealed record DuckDbRowsSql
{
    private const string Kept = "kept";
    private const int MostTalliesWithStatistics = 64;

    private readonly CountPlan _plan;
    private readonly Dictionary<string, string> _keys = new(Names.Comparer);
    private readonly HashSet<string> _spelledKeys;

    public DuckDbRowsSql(CountPlan plan)
    {
        _plan = plan;
        Columns = plan.Columns;
        foreach (CountedColumn column in Columns)
        {
            _keys[column.Name] = $"k{_keys.Count}";
        }

        // A public label's key is a number of our own, with one spelling.
        IEnumerable<string> spelled =
            plan.JoinsSpellings ? plan.Segments : plan.Tallies.SelectMany(plan.SpelledColumns);
        _spelledKeys = [.. KeysOf(spelled.Where(column => !plan.HasPublicLabels([column])))];
    }

    private delegate string Step(CountedColumn column, string key);

    /// <summary>The aggregate that counts the people, in units, in a group of these rows.</summary>
    public string CountOfPeople => _plan.People switch
    {
        { Id: not null } => ValueSql.SumOfWeights("weight"),
        { Weight: string weight } => ValueSql.SumOfWeights(IfKept(_keys[weight])),
        { HasAmounts: true } => $"{People.UnitsOfDividedPerson} * {CountOfRows}",
        _ => GroupsBeforeComparing ? ValueSql.SumOfWeights("weight") : CountOfRows,
    };

    /// <summary>For an amount: the column that has each row's favored share.</summary>
    public string? AmountKey => _plan.AmountColumn is string amount ? _keys[amount] : null;

    /// <summary>For an amount: the aggregate that gives the favored part of <see cref="CountOfPeople"/>.</summary>
    public string SumOfFavored => _plan.People switch
    {
        { Id: not null } => "sum(favored)",
        { Weight: string weight } => $"sum({AmountSql.PartOf(IfKept(_keys[weight]), AmountKey!, _plan.People)})",
        _ => SumOfShares,
    };

    private string SumOfShares => $"sum({IfKept(AmountKey!)})";

    private IReadOnlyList<CountedColumn> Columns { get; init; }

    /// <summary>
    /// Whether to group the values first, so that a match or a label list sees each once and not every row. A column
    /// under a range may have few repeats, and an analyst could time the values that a recoding should hide.
    /// </summary>
    private bool GroupsBeforeComparing =>
        _plan is { IsForAnalyst: false, AllowsGrouping: true, Tallies.Count: 1, People.HasAmounts: false }
        && _plan.Recodings.Values.Any(recoding => recoding.PublicLabels is not null)
        && _plan.Recodings.Values.All(recoding => recoding.Favorable is not { IsRange: true });

    /// <summary>
    /// Whether a row that the filter refuses goes on, marked 0. Otherwise one row that passes would decide whether its
    /// whole vector is recoded and grouped, and an analyst could time that.
    /// </summary>
    private bool MarksKeptRows => _plan.IsForAnalyst && _plan.DropsRows;

    private string CountOfRows => MarksKeptRows ? $"CAST(sum({Kept}) AS BIGINT)" : "count(*)";

    /// <summary>True if the source has rows and none is favorable, whatever the filter.</summary>
    public static string MatchesNoRow(
        CountPlan plan, string outcome, DuckDbRelation source, Func<CountedColumn, string> read)
    {
        CountedColumn column = plan.LabelColumns.First(each => Names.Comparer.Equals(each.Name, outcome));

        // As for an analyst, a text that is no number must not raise here: the filter may leave its row out.
        var rows = new DuckDbRowsSql(plan with { IsForAnalyst = true });
        string key = rows._keys[outcome];
        string values = $"SELECT {read(column)} AS {key} FROM {source.Sql}";
        values = source.IsUntyped ? $"SELECT {rows.FromText(column, key)} AS {key} FROM ({values})" : values;
        return $"EXISTS ({values}) AND NOT EXISTS (FROM ({values}) WHERE {rows.PublicKey(column, key, source)} = 1)";
    }

    /// <summary>The same rows with only the columns that one tally needs.</summary>
    public DuckDbRowsSql For(Tally tally) => this with { Columns = (_plan with { Tallies = [tally] }).Columns };

    public string[] KeysOf(IEnumerable<string> columns) => [.. columns.Select(column => _keys[column])];

    /// <summary>Each spelling is a group of its own, so the value that stands for a group has that spelling.</summary>
    public string[] GroupingOf(string[] keys) => [.. keys, .. GroupsBeforeComparing ? ["spelt"] : SpellingKeys(keys)];

    /// <summary>In steps, so that each value is converted once however often its recoding names it.</summary>
    public string Select(DuckDbRelation source, Func<CountedColumn, string> read)
    {
        IEnumerable<string> values = Columns.Select(column => Item(column, WithoutStatistics(column, read(column))));
        string rows = $"""
            SELECT {Sql.List(values)}
            FROM {source.Sql}
            """;
        if (source.IsUntyped)
        {
            rows = Apply(FromText, rows);
        }

        rows = _plan.NeedingNames.Aggregate(rows, UnlessUnnamed);
        rows = Filter(rows, source);
        string[] id = KeysOf(_plan.People.Id ?? []);
        if (id.Length > 0)
        {
            // A copy, since a part may also make labels, and its recoding must not join people.
            rows = $"SELECT *, {Sql.List(id.Select(key => $"{key} AS {InId(key)}"))} FROM ({rows})";
        }

        rows = Apply(Convert, rows);
        rows = Apply(Bin, rows);
        string[] keys = [.. KeysOf(_plan.LabelColumns.Select(column => column.Name)).Where(key => key != AmountKey)];
        if (GroupsBeforeComparing)
        {
            rows = $"""
                SELECT {Sql.List(keys)}, {SpellingKeys(keys).FirstOrDefault(keys[0])} AS spelt, count(*) AS weight
                FROM ({rows})
                GROUP BY {Sql.List(GroupingOf(keys))}
                """;
        }

        rows = Apply((column, key) => PublicKey(column, key, source), rows);
        string? sumOfShares = AmountKey is null ? null : SumOfShares;
        return id.Length > 0
            ? DuckDbPeopleSql.Weigh(rows, [.. id.Select(InId)], keys, GroupingOf(keys), CountOfRows, sumOfShares)
            : rows;
    }

    private static string InId(string key) => $"{key}_in_id";

    private string IfKept(string value) => MarksKeptRows ? $"{value} * {Kept}" : value;

    private string[] SpellingKeys(string[] keys) =>
        keys.Where(_spelledKeys.Contains).ToArray() is [_, ..] spelled ? [DuckDbValues.SpellingKey(spelled)] : [];

    // The test turns on the type alone, so DuckDB drops it while it plans.
    private string UnlessUnnamed(string rows, string column) => $"""
        SELECT * FROM ({rows})
        WHERE CASE
            WHEN {DuckDbValues.HasCommonText(_keys[column])} THEN true
            ELSE error({SqlText.Literal($"labels: {CountPlan.CannotName(column)}")})
        END
        """;

    private string Item(CountedColumn column, string value) => $"{value} AS {_keys[column.Name]}";

    private string Apply(Step step, string rows)
    {
        IEnumerable<(CountedColumn Column, string Value)> values =
            Columns.Select(column => (column, step(column, _keys[column.Name])));
        string[] changed =
        [
            .. values
                .Where(each => each.Value != _keys[each.Column.Name])
                .Select(each => Item(each.Column, each.Value)),
        ];
        return changed.Length == 0 ? rows : $"""
            SELECT * REPLACE ({Sql.List(changed)})
            FROM ({rows})
            """;
    }

    private string Filter(string rows, DuckDbRelation source)
    {
        string[] tests = [.. _plan.Filter.Select(each => Comparison(each.Key, "filter", source).Matches(each.Value))];
        tests = AmountKey is null ? tests : [.. tests, DuckDbValues.IsAmount(AmountKey)];
        if (tests.Length == 0)
        {
            return rows;
        }

        // A product, because AND would skip its later tests where the first ones settle it.
        IEnumerable<string> marks = tests.Select(test => $"CAST(coalesce({test}, false) AS INTEGER)");
        return MarksKeptRows
            ? $"SELECT *, {string.Join(" * ", marks)} AS {Kept} FROM ({rows})"
            : $"SELECT * FROM ({rows}) WHERE {string.Join(" AND ", tests)}";
    }

    /// <summary>
    /// DuckDB skips a comparison that a column's least and greatest values settle, so an analyst could bisect those
    /// two by the time saved. It keeps no such statistics for the result of <c>try</c>.
    /// </summary>
    /// <remarks>It also rewrites the whole plan for each GROUP BY with statistics: slow, for hundreds.</remarks>
    private string WithoutStatistics(CountedColumn column, string value)
    {
        bool isCompared =
            column.MustBeNumeric || _plan.Recodings.ContainsKey(column.Name) || _plan.Filter.ContainsKey(column.Name);
        bool isHidden = (_plan.IsForAnalyst && isCompared) || _plan.Tallies.Count > MostTalliesWithStatistics;
        return isHidden ? $"try({value})" : value;
    }

    private string FromText(CountedColumn column, string key) => column.MustBeNumeric || column.MustBeDates
        ? DuckDbRelation.AsQuantity(key, column, _plan)
        : DuckDbRelation.AsLabel(key);

    private string Convert(CountedColumn column, string key) => _plan.RecodingOf(column.Name).Bins switch
    {
        { Period: not null } => DuckDbValues.AsDate(key, column, _plan.Zone),
        not null => DuckDbValues.AsDouble(key, column),
        null => IsWeight(column) || key == AmountKey ? DuckDbValues.AsDouble(key, column) : key,
    };

    private string Bin(CountedColumn column, string key) => _plan.RecodingOf(column.Name).Bins switch
    {
        { Period: DatePeriod period } => DuckDbValues.DateBin(key, period),
        Bins bins => ValueSql.Bin(key, bins, $"isnan({key})"),
        null => IsWeight(column) ? DuckDbValues.Units(key, _plan.People) : key,
    };

    private string PublicKey(CountedColumn column, string key, DuckDbRelation source) =>
        _plan.RecodingOf(column.Name) switch
        {
            { Favorable: ValueMatch favorable } split => Comparison(column.Name, split.MatchArgument, source)
                // A narrow key lets DuckDB group rows by direct indexing, whose table costs more than a few groups do.
                .FavorableKey(favorable, GroupsBeforeComparing ? "INTEGER" : "UTINYINT"),
            { MaxValue: double cap } =>
                _plan.IsForAnalyst ? DuckDbValues.Share(key, cap) : AmountSql.ShareByCases(key, cap),
            { Labels: not null } recoding => Comparison(column.Name, "labels", source).LabelKey(recoding),
            _ => key,
        };

    private DuckDbComparison Comparison(string column, string argument, DuckDbRelation source) =>
        new(_keys[column], column, argument, _plan.Zone)
        {
            TextConstant = source.IsUntyped ? text => DuckDbRelation.AsLabel(SqlText.Literal(text)) : SqlText.Literal,
        };

    private bool IsWeight(CountedColumn column) => Names.Comparer.Equals(column.Name, _plan.People.Weight);
}
