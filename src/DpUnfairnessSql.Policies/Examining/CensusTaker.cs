using System.Globalization;
using DpUnfairnessSql.Files;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Policies.Examining;

/// <summary>
/// Takes the censuses of a source's columns, and keeps them for the next call. A file that was grouped as it was read
/// is not read again, since its view stands on the groups.
/// </summary>
internal sealed class CensusTaker(string source)
{
    private readonly string _table = SqlText.Table(source);
    private readonly Dictionary<string, Census> _known = [];
    private Census[]? _schema;

    public bool HasColumnsOf(Database database, CountPlan plan) =>
        plan.Columns.All(column => Blank(database, column.Name) is not null);

    /// <summary>Reads the source once for all the columns that are new. An empty source has no census.</summary>
    public Census[] Of(Database database, IEnumerable<string> names, CountPlan plan)
    {
        Census[] wanted = [.. names.Select(name => Blank(database, name)!).Distinct()];
        Census[] unknown = [.. wanted.Where(column => !_known.ContainsKey(KeyOf(column, plan)))];
        var sql = new CensusSql(_table, plan);
        IReadOnlyList<object?[]> rows = unknown.Length > 0 ? database.Rows(sql.Of(unknown)) : [];
        foreach (IGrouping<long, object?[]> ofColumn in rows.GroupBy(row => Convert.ToInt64(row[0], null)))
        {
            Census blank = unknown[ofColumn.Key];
            Census census = Filled(blank, [.. ofColumn], Listing.Of(plan, blank.Name));
            Turnout[] turnouts = [.. census.Turnouts.Select(turnout => WithAbsent(turnout, census, database, sql))];
            _known[KeyOf(blank, plan)] = census with { Turnouts = turnouts };
        }

        return [.. wanted.Select(column => _known.GetValueOrDefault(KeyOf(column, plan))).OfType<Census>()];
    }

    private static string KeyOf(Census column, CountPlan plan)
    {
        IEnumerable<string> listings = Listing.Of(plan, column.Name).Select(each => $"{each.Argument} {each.Match}");
        IEnumerable<string> filters = plan.Filter.Select(filter => $"{Names.Quote(filter.Key)} {filter.Value}");
        string weight = $"{plan.People.Weight}\0{plan.People.MaxWeight?.ToText()}";
        return string.Join('\0', [column.Name, plan.TimeZone, weight, .. listings, .. filters]);
    }

    private static Census Filled(Census blank, object?[][] rows, Listing[] listings)
    {
        HeldValue ValueIn(object?[] row)
        {
            string[] isListed = $"{row[16]}".Split(',');
            Listing[] listedBy = [.. listings.Where((_, place) => isListed[place] == "true")];
            return new(row[13] as string, (double)row[14]!, row[15] as double? ?? 0, listedBy);
        }

        object?[] totals = rows[0];
        IEnumerable<long> held =
            $"{totals[2]}".Split(',').Select(text => long.Parse(text, CultureInfo.InvariantCulture));
        return blank with
        {
            Values = [.. rows.Select(ValueIn)],
            ValuesInSource = (long)totals[1]!,
            Turnouts = [.. listings.Zip(held, (listing, count) => new Turnout(listing, count, Absent: []))],
            People = (double)totals[3]!,
            Missing = (double)totals[4]!,
            Capped = (double)totals[5]!,
            Labels = (long)totals[6]!,
            Numbers = Ends(totals[7] as double?, totals[8] as double?),
            OrdinaryNumbers = Ends(totals[9] as double?, totals[10] as double?),
            Days = Ends(DayOf(totals[11]), DayOf(totals[12])),
        };
    }

    private static (T, T)? Ends<T>(T? first, T? last)
        where T : struct => first is T from && last is T to ? (from, to) : null;

    // Through text, since DuckDB has days that .NET lacks.
    private static DateOnly? DayOf(object? text) =>
        DateOnly.TryParseExact(text as string, "yyyy-MM-dd", out DateOnly day) ? day : null;

    /// <summary>The source is read again only where a listing has more texts than it found values.</summary>
    private static Turnout WithAbsent(Turnout turnout, Census census, Database database, CensusSql sql)
    {
        Listing listing = turnout.Listing;
        string[] texts = [.. listing.Match.Values.OfType<string>().Distinct()];
        IEnumerable<HeldValue> listed = census.Values.Where(value => value.ListedBy.Contains(listing));
        string[] found = [.. listed.Select(value => value.Text).OfType<string>()];
        string[] unsure = [.. texts.Except(found)];
        if (found.Length >= texts.Length || unsure.Length == 0)
        {
            return turnout;
        }

        object?[] isHeld = database.Rows(sql.IsHeld(listing, unsure))[0];
        return turnout with { Absent = [.. unsure.Where((_, place) => isHeld[place] is not true)] };
    }

    private Census? Blank(Database database, string name)
    {
        try
        {
            _schema ??= [.. database.Columns(_table).Select(column => new Census(column.Name, column.Type))];
            return _schema.FirstOrDefault(column => Names.Comparer.Equals(column.Name, name));
        }
        catch (DuckDBException error)
        {
            string cause = $"'{source}' does not exist or cannot be read";
            throw new UsageException(new Problem(ProblemCode.UnreadableSource, cause) { Argument = "source" }, error);
        }
    }
}
