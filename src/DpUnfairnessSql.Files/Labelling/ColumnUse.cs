using DpUnfairnessSql.Files.Scripts;

namespace DpUnfairnessSql.Files.Labelling;

/// <summary>What a run does with a file's columns. It never depends on the file's rows.</summary>
internal sealed record ColumnUse
{
    // With more columns, few rows are likely to be equal.
    private const int MostGrouped = 16;

    private static readonly string[] MakeSizePrivate =
        ["filter", "per", "person", "max_weight", "max_value", "private_size"];

    /// <summary>What the run counts, unless SQL says so. The plans agree on how each column is read.</summary>
    public IReadOnlyList<CountPlan> Plans { get; private init; } = [];

    public CountPlan? Plan => Plans is [CountPlan first, ..] ? first : null;

    /// <summary>The statements, if the run is the owner's SQL.</summary>
    public SqlScript? Sql { get; private init; }

    /// <summary>An analyst sees one numeric type, whatever a column holds.</summary>
    public bool IsGuarded { get; private init; }

    /// <summary>Whether the number of rows must not be shown.</summary>
    public bool HasPrivateSize { get; init; }

    /// <summary>The columns whose bins were written with a percent sign.</summary>
    public IReadOnlyList<string> BinnedInPercent { get; init; } = [];

    /// <summary>Set if the list of the file's columns may be published.</summary>
    public ListedKeys? Listed { get; init; }

    /// <summary>Whether the run needs only the counts of the named columns.</summary>
    public bool MayGroup => Named.Count is > 0 and <= MostGrouped && Plans.All(plan => plan.AllowsGrouping);

    /// <summary>Whether the named columns are counted so often that they are worth keeping in memory.</summary>
    public bool IsReadOften => !IsGuarded && (Plans.Count > 1 || Named.Count > MostGrouped);

    public bool IsForSchema => !IsGuarded && Listed is not null;

    /// <summary>The columns that a file must have.</summary>
    public IReadOnlyList<CountedColumn> Named => IsGuarded ? [] : Counted;

    private IReadOnlyList<CountedColumn> Counted { get; init; } = [];

    /// <summary>The columns that a curator or a program declares to be numbers, each as TABLE.COLUMN.</summary>
    public IReadOnlyList<string> Numbers { get; init; } = [];

    /// <summary>Likewise, those of dates.</summary>
    public IReadOnlyList<string> Dates { get; init; } = [];

    /// <summary>Likewise, those that tell people apart.</summary>
    public IReadOnlyList<string> Ids { get; init; } = [];

    public static ColumnUse ByPlans(IReadOnlyList<CountPlan> plans) => new()
    {
        Plans = plans,
        Counted = [.. plans.SelectMany(plan => plan.Columns).DistinctBy(column => column.Name)],
        HasPrivateSize = plans.Any(plan => plan.HasPrivateSize),
    };

    /// <summary>Whether one reading of a file serves both plans as their own would.</summary>
    public static bool ReadAlike(CountPlan left, CountPlan right)
    {
        static (string, bool, bool, bool) Reading(CountedColumn column) =>
            (column.Name, column.MustBeNumeric, column.MustBeDates, column.Argument == "person");

        IEnumerable<bool> agreements = left.Columns.Join(
            right.Columns,
            column => column.Name.Normalize(),
            column => column.Name.Normalize(),
            (ofLeft, ofRight) => Reading(ofLeft) == Reading(ofRight),
            StringComparer.OrdinalIgnoreCase);
        return left.TimeZone == right.TimeZone && agreements.All(agrees => agrees);
    }

    /// <summary>For a run that only lists the columns.</summary>
    public static ColumnUse ForSchema(bool hasPrivateSize, IReadOnlyList<string>? declared) =>
        new() { HasPrivateSize = hasPrivateSize, Listed = new(declared) };

    public static ColumnUse BySql(SqlScript sql) =>
        new() { Sql = sql, HasPrivateSize = MakeSizePrivate.Any(name => sql.Gives(name) || sql.MayHide(name)) };

    /// <summary>An analyst's SQL has no say in how a file is read.</summary>
    public ColumnUse Guarded(
        IReadOnlyDictionary<string, Bins> bins,
        IReadOnlyDictionary<string, string> weights,
        IEnumerable<KeyValuePair<string, string>> ids,
        bool hasPrivateSize) => this with
        {
            IsGuarded = true,
            Sql = null,
            Numbers = [.. bins.Keys.Where(column => bins[column].Period is null), .. weights.Select(Qualified)],
            Dates = [.. bins.Keys.Where(column => bins[column].Period is not null)],
            Ids = [.. ids.Select(Qualified)],
            HasPrivateSize = hasPrivateSize || Plan is { HasPrivateSize: true },
        };

    /// <summary>Whether the column tells people apart.</summary>
    public bool IsId(string table, string column) =>
        InPlan(column).Any(counted => counted.Argument == "person")
        || Lists(Ids, table, column)
        || Sql?.Calls.Any(call => call.TextsIn("person").Contains(column, SqlText.NameComparer)) is true;

    /// <summary>Whether the command line needs a column's numbers, for bins, a range or weights.</summary>
    public bool MustBeNumeric(string table, string column) =>
        InPlan(column).Any(counted => counted.MustBeNumeric) || Lists(Numbers, table, column);

    /// <summary>Whether the command line bins a column's dates, or takes a range of them.</summary>
    public bool MustBeDates(string table, string column) =>
        InPlan(column).Any(counted => counted.MustBeDates) || Lists(Dates, table, column);

    /// <summary>Whether a column that must hold dates is counted alike as dates and as their midnights.</summary>
    public bool HidesDates(string table, string column)
    {
        // A curator's bins hold for every call, but a program that declares dates may do anything with them.
        if (IsGuarded || Lists(Dates, table, column))
        {
            return IsGuarded && Lists(Dates, table, column);
        }

        ValueMatch?[] MatchesOf(CountPlan plan) =>
            [plan.Filter.GetValueOrDefault(column), plan.RecodingOf(column).Favorable];

        IEnumerable<string> compared = Plans
            .SelectMany(MatchesOf)
            .SelectMany(match => match?.Texts ?? []);
        return !compared.Any(DateFormat.HasOffset) && Plans
            .SelectMany(plan => plan.LabelColumns)
            .Where(counted => SqlText.NameComparer.Equals(counted.Name, column))
            .All(counted => counted.MustBeDates);
    }

    private static string Qualified(KeyValuePair<string, string> columnOfTable) =>
        $"{columnOfTable.Key}.{columnOfTable.Value}";

    private static bool Lists(IReadOnlyList<string> declared, string table, string column) =>
        declared.Contains($"{table}.{column}", SqlText.NameComparer);

    private IEnumerable<CountedColumn> InPlan(string column) =>
        Counted.Where(counted => SqlText.NameComparer.Equals(counted.Name, column));
}
