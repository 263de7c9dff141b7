using System.Globalization;
using DpUnfairnessSql;
using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Experiments;
using DpUnfairnessSql.Experiments.Models;
using DpUnfairnessSql.Testing;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
string data = args.ElementAtOrDefault(0) ?? "../shared/data";
string output = args.ElementAtOrDefault(1) ?? "artifacts/experiments";
string[] tables = ["adult", "compas", "healthcare"];
string FileOf(string table) => Path.Combine(data, $"{table}.csv");

bool hasUnknownOption = args.Any(folder => folder.StartsWith('-'));
if (hasUnknownOption || args.Length > 2 || !tables.Select(FileOf).All(File.Exists))
{
    string files = string.Join(", ", tables.Select(table => $"{table}.csv"));
    Console.Error.WriteLine(
        $"usage: [DATA_FOLDER [OUTPUT_FOLDER]]. The data folder, now '{data}', must hold {files}.");
    return 2;
}

using var db = Timing.Connect();
foreach (string table in tables)
{
    string file = SqlText.Literal(FileOf(table));
    db.Run($"CREATE TABLE {table} AS FROM read_csv({file})");
}

var page = new ResultsPage(output);
Introduction.Write(page);
PaperTable.Write(db, page);
Accuracy.Write(db, page);
Behaviour.Write(db, page);
Scaling.Write(db, page);
PrivateModels.Write(db, page);
Console.WriteLine($"wrote {page.Save()}");
return 0;
