using System.Reflection;
using System.Runtime.CompilerServices;

namespace DpUnfairnessSql.Cli.Tests.Architecture;

public class DependencyTests
{
    /// <summary>Each project's folders, lowest first. A folder may use only those before it.</summary>
    private static readonly Dictionary<string, string[]> Layers = new()
    {
        ["DpUnfairnessSql.Core"] =
        [
            ".",
            "Parsing",
            "Results",
            "Counts",
            "Noise",
            "Statistics",
            "Measures/Fitting",
            "Measures",
            "Budget",
            "Releases",
            "Requests",
            "Mechanisms/Sum",
            "Mechanisms/Audit",
            "Mechanisms/Cells",
            "Mechanisms/Reweighing",
            "Mechanisms/Rates",
            "Mechanisms/Gate",
            "Mechanisms/Margin",
            "Mechanisms/Snapshots",
            "Catalog",
        ],
        ["DpUnfairnessSql"] =
        [
            "Native",
            "Counting",
            "Ledger",
            "Functions",
            "Sources",
            "Guarded",
            "Typed",
            "InMemory",
        ],
        ["DpUnfairnessSql.Files"] =
        [
            ".",
            "Text",
            "Rows",
            "Delimited",
            "Json",
            "Workbooks",
            "Typed",
            "Formats",
            "Scripts",
            "Labelling",
            "Api",
        ],
        ["DpUnfairnessSql.Policies"] =
        [
            ".",
            "Output",
            "Examining",
            "Tables",
            "Auditing",
            "Report",
            "Report/Charts",
            "Report/Findings",
            "Report/Sections",
            "Report/Checks",
            "Report/Audits",
            "Report/Proxies",
            "Report/History",
            "Checking",
            "Drafting",
            "Api",
        ],
        ["DpUnfairnessSql.Cli"] = [".", "Output", "Commands"],
    };

    public static TheoryData<string> Projects => [.. Layers.Keys];

    [Theory]
    [MemberData(nameof(Projects))]
    public void Every_folder_has_its_place(string project) =>
        Assert.Equal(Layers[project].Order(), new FolderDependencies(project).Folders.Order());

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(Projects))]
    public void A_folder_uses_only_those_below_it(string project)
    {
        int Level(string folder) => Array.IndexOf(Layers[project], folder);

        var uses = new FolderDependencies(project).Uses();
        var upward = uses.Where(use => Level(use.To) > Level(use.From)).Select(use => use.Use);
        Assert.Contains(uses, use => Level(use.To) < Level(use.From));
        Assert.True(!upward.Any(), string.Join('\n', upward));
    }

    [Theory]
    [InlineData("DpUnfairnessSql.Core")]
    [InlineData("DpUnfairnessSql.MaxSat")]
    [InlineData("DpUnfairnessSql")]
    [InlineData("DpUnfairnessSql.Servers")]
    public void The_command_line_sees_only_the_public_api(string library)
    {
        var friends = Assembly.Load(library).GetCustomAttributes<InternalsVisibleToAttribute>();
        Assert.DoesNotContain(friends, friend => friend.AssemblyName == "DpUnfairnessSql.Cli");
    }
}
