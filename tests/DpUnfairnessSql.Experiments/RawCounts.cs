using System.Text.Json.Nodes;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.MaxSat;
using DpUnfairnessSql.Releases;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Experiments;

/// <summary>Requests and counts without SQL around them, for what needs the counts or thousands of releases.</summary>
internal static class RawCounts
{
    public static Request RequestFor(string table, Criterion criterion, string measure, double epsilon)
    {
        var arguments = new JsonObject
        {
            ["function"] = "total_unfairness",
            ["source"] = table,
            ["criteria"] = $"{criterion}",
            ["measure"] = measure,
            ["epsilon"] = epsilon.ToText(),
        };
        return SqlFunctions.Parse(new(arguments), MaxSatRepair.FullCatalog);
    }

    public static CellList Counts(this DuckDBConnection db, string table, Criterion criterion)
    {
        var source = TableSource.DuckDb(db, table);
        var schema = source.Describe(default);
        var plan = new MeasureOptions().PlanFor([criterion]);
        return source.Count(plan, schema, default)[0];
    }
}
