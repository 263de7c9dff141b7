using System.Globalization;
using DpUnfairnessSql.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var groups = new Dictionary<string, Action<int>>
{
    ["few-cells"] = InDuckDb.FewCells,
    ["many-cells"] = InDuckDb.ManyCells,
    ["sets"] = InDuckDb.Sets,
    ["many-criteria"] = ManyCriteria.Run,
    ["rates"] = Rates.Run,
    ["amounts"] = Rates.RunAmounts,
    ["margins"] = Margins.Run,
    ["snapshots"] = Snapshots.Run,
    ["monitor"] = _ => Margins.Monitor(),
    ["real-tables"] = RealTables.Run,
    ["person"] = RealTables.Person,
    ["maxsat"] = InDuckDb.MaxSat,
    ["extension"] = InDuckDb.Extension,
    ["guarded"] = InDuckDb.Guarded,
    ["clickhouse"] = OnClickHouse.Run,
    ["command-line"] = CommandLine.Run,
};
string[] chosen = [.. args.Where(argument => argument != "--ten-times")];
if (!chosen.All(groups.ContainsKey))
{
    Console.Error.WriteLine($"usage: [--ten-times] [{string.Join(" | ", groups.Keys)}]...");
    return 2;
}

int scale = args.Contains("--ten-times") ? 10 : 1;
Console.WriteLine("| Case | Baseline, s | Ours, s | Ratio | Target | Managed MB |");
Console.WriteLine("| --- | ---: | ---: | ---: | --- | ---: |");
foreach (string name in chosen.Length > 0 ? chosen : [.. groups.Keys])
{
    groups[name](scale);
}

return 0;
