using System.Text.RegularExpressions;
using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Tables;
using YamlDotNet.RepresentationModel;

namespace DpUnfairnessSql.Policies.Checking;

/// <summary>Reads where a check's rows are, without opening anything.</summary>
internal static partial class PolicySource
{
    public static bool IsUrl(PolicyValue source) => source.Text().Contains("://");

    public static SourceLocation Read(Section section)
    {
        PolicyValue source = section.Require("source");
        FileSettings files = section.Apply(PolicyKeys.OfFile, new FileSettings { Notation = Notation.Policy });
        string folder = Path.GetDirectoryName(Path.GetFullPath(source.Line.File))!;
        var plan = new WorkspacePlan { FileSettings = files, Folder = folder };
        if (section.Find("max_cells") is PolicyValue cells)
        {
            plan = plan with { MaxCells = (int)Math.Min(cells.Whole(), int.MaxValue) };
        }

        if (IsUrl(source))
        {
            return section.Find("database") is PolicyValue both
                ? throw both.Error("cannot go with a source on a server")
                : OnServer(source, plan);
        }

        if (section.Find("database") is PolicyValue database)
        {
            return new(plan with { Database = database.FilePath() }, source.Text(), source.Text());
        }

        string path = source.FilePath();
        if (source.Text() == WorkspacePlan.SampleName && !File.Exists(path))
        {
            return new(plan, WorkspacePlan.SampleName, WorkspacePlan.SampleName);
        }

        string name = source.TableName ?? Path.GetFileName(Path.TrimEndingDirectorySeparator(path));
        return new(plan with { Files = [new(name, path)] }, name, source.Checked(() => SqlText.SourceOf(name)));
    }

    /// <summary>The top of a policy, with a file that its caller gave in place of any source of its own.</summary>
    public static Section Replace(Section top, IEnumerable<Section> checks, NamedTable file)
    {
        if (checks.All(check => check.Find("source") is not null))
        {
            throw top.Line.Error("every check names its own source, so none would read the one that was given");
        }

        var path = new YamlScalarNode(Path.GetFullPath(file.Location));
        var source = new PolicyValue("source", path, top.Line) { TableName = file.Name };
        return top.Find("database") is PolicyValue database
            ? throw database.Error("cannot go with a source that is given in place of the policy's")
            : top with { Settings = [.. top.Settings.Where(own => own.Key != "source"), new("source", null, source)] };
    }

    public static void RequireExists(SourceLocation location)
    {
        if (location.Plan.Files is [NamedTable file] && !File.Exists(file.Location) && !FileSet.Matches(file.Location))
        {
            throw UsageException.InArgument("source", $"there is no file '{file.Location}'");
        }
    }

    public static void RequireNoPassword(PolicyValue source)
    {
        string url = source.Text();
        if (PasswordInLogin().IsMatch(url) || (IsUrl(source) && PasswordSetting().IsMatch(Uri.UnescapeDataString(url))))
        {
            throw source.Error(
                "a policy holds no password. Put it in an environment variable, " +
                "and name that in the URL: &password_env=NAME");
        }
    }

    private static SourceLocation OnServer(PolicyValue source, WorkspacePlan plan)
    {
        string url = source.Text();
        Match table = TableSetting().Match(url);
        if (!table.Success)
        {
            throw source.Error("a server's URL names its table, as in ?table=people");
        }

        string name = Uri.UnescapeDataString(table.Groups["name"].Value);
        WorkspacePlan remote = plan with { Remotes = [new(name, url)], IsGuarded = true };
        return new(remote, name, source.Checked(() => SqlText.SourceOf(name)));
    }

    [GeneratedRegex("://[^:]*:.*@", RegexOptions.Singleline | RegexOptions.NonBacktracking)]
    private static partial Regex PasswordInLogin();

    [GeneratedRegex("[?&;](ssl)?(password|pwd)=", RegexOptions.IgnoreCase)]
    private static partial Regex PasswordSetting();

    [GeneratedRegex("[?&]table=(?<name>[^&]+)")]
    private static partial Regex TableSetting();
}
