using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>
/// Where a source is and how it is read, so that <c>once</c> tells apart two files of one name. The ledger keeps this.
/// </summary>
internal static partial class SourceOrigin
{
    private static readonly JsonSerializerOptions OnlySet =
        new() { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault };

    public static string Of(SourceName source, WorkspacePlan plan)
    {
        // A runner may check the same files out into another folder, and a descriptor's number is an accident.
        string Relative(string path) => path.StartsWith("/dev/fd/", StringComparison.Ordinal)
            ? "/dev/fd"
            : Path.GetRelativePath(plan.Folder, path).Replace('\\', '/');

        // A view may read any of the tables.
        bool IsSource(NamedTable table) => source.Parts is [string name] && Names.Comparer.Equals(table.Name, name);
        bool isNamed = plan.Files.Concat(plan.Remotes).Any(IsSource);
        bool MayBeRead(NamedTable table) => !isNamed || IsSource(table);

        string?[] parts =
        [
            .. plan.Files.Where(MayBeRead).Select(file => Relative(file.Location)),
            .. plan.Remotes.Where(MayBeRead).Select(remote => WithoutSecrets(remote.Location)),
            plan.Database is null ? null : Relative(plan.Database),
            JsonSerializer.Serialize(plan.FileSettings, OnlySet),
        ];
        return string.Join('\n', parts);
    }

    private static string WithoutSecrets(string url) => Uri.TryCreate(url, UriKind.Absolute, out Uri? uri)
        ? $"{uri.Scheme}://{uri.Authority}{uri.AbsolutePath}{string.Concat(PlaceSetting().Matches(uri.Query))}"
        : "";

    [GeneratedRegex("[?&](table|host|hostaddr|port|dbname)=[^&]*")]
    private static partial Regex PlaceSetting();
}
