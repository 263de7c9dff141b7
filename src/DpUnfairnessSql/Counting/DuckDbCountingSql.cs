using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Noise;

namespace DpUnfairnessSql.Counting;

/// <summary>
/// Writes DuckDB's query for a plan. It gives a row for each occupied cell of each tally, at most one more than the
/// limit: tally, stratum, protected, outcome, people, segment, and spelling if any is needed. Users' text enters only
/// as a quoted name or a literal.
/// </summary>
/// <param name="plan">What to count.</param>
/// <param name="source">The table to read.</param>
/// <param name="read">Gives the SQL that reads a column of that table.</param>
internal sealed class DuckDbCountingSql(CountPlan plan, DuckDbRelation source, Func<CountedColumn, string> read)
{
    private const string Rows = "__dpfair_rows";
    private const string Joint = "__dpfair_joint";
    private const string Probe = "__dpfair_probe";
    private const string Cells = "__dpfair_cells";

    private readonly DuckDbRowsSql _rows = new(plan);

    /// <summary>
    /// DuckDB skips the steps that have no rows, so an analyst could time whether one person passes a filter. The
    /// cells that it empties therefore go on too, as far as the limit has room for them.
    /// </summary>
    private string OccupiedFirst =>
        plan.IsForAnalyst && plan.DropsRows ? "ORDER BY people = 0" : "WHERE people <> 0";

    /// <summary>Whether the reader numbers labels itself, so that an integer can stand for its own label.</summary>
    public bool TakesAnyInteger { get; init; }

    public string Write()
    {
        List<string> shared = [];
        Func<Tally, string> group = PlanScans(shared);
        string tallies = Sql.UnionAll(plan.Tallies.Select((tally, index) => NumberLabels(tally, index, group(tally))));
        return shared.Count == 0 ? tallies : $"WITH {Sql.List(shared)}\n{tallies}";
    }

    /// <summary>
    /// A table's order may follow its values, so that one changed row shifts every chunk. After a fresh shuffle, the
    /// order that the table had makes no difference. DuckDB's own random() can be seeded, so a keyed hash does it.
    /// </summary>
    private static string SecretOrder(string place)
    {
        BigInteger key = new SecureBits().Below(BigInteger.One << 128);
        return $"ORDER BY md5_number('{key:x}:' || {place})";
    }

    /// <summary>Decides how often the source is read, and returns what writes each tally's GROUP BY.</summary>
    /// <param name="shared">Takes the CTEs that those read.</param>
    private Func<Tally, string> PlanScans(List<string> shared)
    {
        Tally[] whole = [.. plan.Tallies.Where(tally => tally.ChunkSize is null)];
        string[] allKeys = [.. whole.SelectMany(KeysOf).Distinct()];
        bool oneHasAllKeys = whole.Any(tally => KeysOf(tally).Length == allKeys.Length);

        // One row can tip the probe, and an analyst could tell from the time which way.
        bool mayProbe = !plan.IsForAnalyst && allKeys.Length <= JointScanProbe.MaxKeys;
        bool mayJoin = whole.Length > 1 && !plan.People.HasAmounts && (oneHasAllKeys || mayProbe);
        bool hasPeople = plan.People.Id is not null;
        if (!mayJoin && !hasPeople && !source.IsUntyped)
        {
            // Were all the columns in each tally's query, the time to plan would grow with their square.
            return tally => GroupAlone(tally, $"({_rows.For(tally).Select(source, read)})");
        }

        // People's rows come grouped already, and are too costly to weigh twice.
        shared.Add($"{Rows} AS {(hasPeople ? "" : "NOT ")}MATERIALIZED ({_rows.Select(source, read)})");
        if (!mayJoin || hasPeople)
        {
            return tally => GroupAlone(tally, Rows);
        }

        if (oneHasAllKeys)
        {
            shared.Add($"{Joint} AS MATERIALIZED ({Group(allKeys, Rows, _rows.CountOfPeople)})");
            return tally => tally.ChunkSize is null ? RollUp(tally) : GroupAlone(tally, Rows);
        }

        // Both plans are in the query, and the one that the probe turns down reads no rows. The counts are the same.
        const string Together = $"(SELECT together FROM {Probe})";
        shared.Add($"{Probe} AS MATERIALIZED ({JointScanProbe.Select(allKeys, Rows)})");
        shared.Add($"{Joint} AS MATERIALIZED ({Group(allKeys, $"{Rows} WHERE {Together}", _rows.CountOfPeople)})");
        return tally => tally.ChunkSize is null
            ? $"{RollUp(tally)} UNION ALL {GroupAlone(tally, $"{Rows} WHERE NOT {Together}")}"
            : GroupAlone(tally, Rows);
    }

    private string[] KeysOf(Tally tally) => _rows.KeysOf([.. tally.Criterion.Columns, .. plan.Segments]);

    private string TextOf(string column)
    {
        string key = _rows.KeysOf([column])[0];
        bool isJoined = plan.JoinsSpellings && !plan.Segments.Contains(column, Names.Comparer);
        return $"decode({(isJoined ? DuckDbValues.CommonText(key) : DuckDbValues.ExactText(key))})";
    }

    private string RollUp(Tally tally) => Group(KeysOf(tally), Joint, ValueSql.SumOfWeights("people"));

    private string GroupAlone(Tally tally, string rows)
    {
        if (_rows.AmountKey is string amount)
        {
            string[] others = [.. KeysOf(tally).Except([amount])];
            string groups = Group(others, rows, $"{_rows.SumOfFavored} AS favored, {_rows.CountOfPeople}");
            return AmountSql.Split(groups, KeysOf(tally), amount);
        }

        if (tally.ChunkSize is null)
        {
            return Group(KeysOf(tally), rows, _rows.CountOfPeople);
        }

        string order = plan.IsForAnalyst ? SecretOrder("place") : "";
        string placed = plan.IsForAnalyst ? $"(SELECT *, row_number() OVER () AS place FROM {rows})" : rows;
        string chunked = $"(SELECT *, (row_number() OVER ({order}) - 1) // {tally.ChunkSize} AS chunk FROM {placed})";
        return Group([.. KeysOf(tally), "chunk"], chunked, _rows.CountOfPeople);
    }

    private string Group(string[] keys, string from, string countOfPeople) => $"""
        SELECT {Sql.List(keys)}, {countOfPeople} AS people
        FROM {from}
        GROUP BY {Sql.List(_rows.GroupingOf(keys))}
        """;

    /// <summary>
    /// The query has a quick way to number labels, and one by joins that follows GROUP BY's equality for any type.
    /// The columns' types choose, and DuckDB drops the other way while it plans.
    /// </summary>
    private string NumberLabels(Tally tally, int index, string grouped)
    {
        Role RoleOf(string name, IReadOnlyList<string> columns) =>
            new(name, _rows.KeysOf(columns), plan.CombinationsOf(columns));

        Role stratum = RoleOf("stratum", tally.Criterion.Admissible);
        Role[] roles =
        [
            tally.ChunkSize is null ? stratum : new(stratum.Name, [.. stratum.Keys, "chunk"], Public: null),
            RoleOf("protected", tally.Criterion.Protected),
            RoleOf("outcome", tally.Criterion.Outcome),
            RoleOf("segment", plan.Segments),
        ];
        string Numbers(Func<Role, string> number) => Sql.List(roles.Select(role =>
            $"{(role.Public is null ? number(role) : ValueSql.NumberOf(role.Public, role.Values))} AS {role.Name}"));

        // Ranking is slow for a million cells, and joining for hundreds of tallies.
        Role[] unknown = [.. roles.Where(role => role.Public is null)];
        bool triesIntegers = TakesAnyInteger && plan.Tallies.Count == 1 && unknown.All(role => role.Keys.Length == 1);
        Func<string, string> fits = triesIntegers ? DuckDbValues.FitsBigInt : DuckDbValues.HasOneSpelling;
        IEnumerable<string> allFit = unknown.SelectMany(role => role.Keys).Select(fits).DefaultIfEmpty("true");
        IEnumerable<string> texts = plan.SpelledColumns(tally).Select(TextOf);
        string spelling = plan.NeedsSpellings ? $", [{Sql.List(texts)}] AS spelling" : "";

        // Each tally has its own WITH, since the time to plan one grows with the square of its length.
        return $"""
            SELECT {index} AS tally, stratum, protected, outcome, people, segment{spelling}
            FROM (
                WITH {Cells} AS MATERIALIZED (SELECT * FROM ({grouped}) {OccupiedFirst} LIMIT {plan.MaxCells + 1L})
                SELECT true AS is_quick, cell.*, {Numbers(role => triesIntegers ? role.Integer : role.Rank)}
                FROM {Cells} AS cell
                UNION ALL
                SELECT false, cell.*, {Numbers(role => $"{role.Name}_labels.number")}
                FROM {Cells} AS cell
                {string.Join('\n', unknown.Select(role => role.Join))}
            )
            WHERE is_quick = ({string.Join(" AND ", allFit)})
            """;
    }

    private sealed record Role(string Name, string[] Keys, Combinations? Public)
    {
        public IEnumerable<string> Values => Keys.Select(key => $"cell.{key}");

        public string Integer => $"TRY_CAST({Values.Single()} AS BIGINT)";

        public string Rank => $"dense_rank() OVER (ORDER BY {Sql.List(Values)})";

        public string Join => $"""
            JOIN (
                SELECT *, row_number() OVER () AS number
                FROM (SELECT {Sql.List(Keys)} FROM {Cells} GROUP BY {Sql.List(Keys)})
            ) AS {Name}_labels
            ON {string.Join(" AND ", Keys.Select(key => $"cell.{key} IS NOT DISTINCT FROM {Name}_labels.{key}"))}
            """;
    }
}
