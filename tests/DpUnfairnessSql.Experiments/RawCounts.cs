using System.Text.Json.Nodes;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.MaxSat;
using DpUnfairnessSql.Requests;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Experiments;

/// <summary>Requests and counts without SQL around them, for what needs the counts themselves or thousands of releases.</summary>
internal static class RawCounts
{
    public static Request RequestFor(string table, Criterion criterion, string measure = "tvd", double epsilon = 1) => RequestParser.Parse(
        new(new JsonObject { ["function"] = "total_unfairness", ["source"] = table, ["criteria"] = $"{criterion}", ["measure"] = measure, ["epsilon"] = epsilon.Spell() }),
        MaxSatRepair.FullCatalog);

    public static CellList Counts(this DuckDBConnection db, string table, Criterion criterion) =>
        TableSource.DuckDb(db, table).CountAsync(new(RequestFor(table, criterion), name => new(name, "", false), int.MaxValue), default).Result[0];
}
