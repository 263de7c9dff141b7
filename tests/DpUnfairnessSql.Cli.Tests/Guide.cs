using System.Globalization;
using System.Text.RegularExpressions;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>Follows a page of docs/guides as a reader would: in a shell, from an empty folder.</summary>
internal sealed class Guide : IDisposable
{
    // A block that follows "`name.ext`:" is a file for the reader to save.
    private const string Block = @"(?:`(?<file>[\w-]+\.\w+)`:\n\n)?```(?<language>\w+)\n(?<text>.*?)```";
    private const string CommandStart = "^(?=dpfair )";
    private const string StatedExitCode = @"# exits with (\d+)";
    private const string Prelude = """
        set -e
        cd "$GUIDE_FOLDER"
        dpfair() { "${DOTNET_HOST_PATH:-dotnet}" "$GUIDE_DLL" "$@"; }
        """;

    private readonly TempFolder folder = new();
    private readonly List<Outcome> outcomes = [];

    public static string Folder { get; } = Path.Combine(Needs.RepositoryRoot, "docs", "guides");

    /// <summary>What the commands printed, on both streams.</summary>
    public string Screen => string.Concat(outcomes.Select(outcome => outcome.Output + outcome.Errors));

    public string Read(string file) => File.ReadAllText(folder[file]);

    /// <summary>Saves the page's files and runs its commands. Each must exit with 0, or as its comment says.</summary>
    public void Follow(string name)
    {
        string page = File.ReadAllText(Path.Combine(Folder, $"{name}.md"));
        foreach (Match block in Regex.Matches(page, Block, RegexOptions.Singleline))
        {
            string text = block.Groups["text"].Value;
            if (block.Groups["language"].Value == "sh")
            {
                RunAll(text);
            }
            else if (block.Groups["language"].Value != "text" || block.Groups["file"].Success)
            {
                Assert.True(block.Groups["file"].Success, $"This block is neither run nor saved: {text}");
                folder.Write(block.Groups["file"].Value, text);
            }
        }

        Assert.NotEmpty(outcomes);
    }

    public void Run(string command)
    {
        Needs.That(!OperatingSystem.IsWindows(), "The guides are written for a Unix shell");
        string[] arguments = ["-c", $"{Prelude}\n{command}"];
        var shell = Child.Start(Needs.Program("sh"), arguments, ("GUIDE_FOLDER", folder.Root), ("GUIDE_DLL", Cli.Dll));
        var outcome = shell.Finish();
        outcomes.Add(outcome);

        var stated = Regex.Match(command, StatedExitCode);
        int expected = stated.Success ? int.Parse(stated.Groups[1].Value, CultureInfo.InvariantCulture) : 0;
        Assert.True(outcome.ExitCode == expected, $"{command}exited with {outcome.ExitCode}: {outcome.Errors}");
    }

    public void Dispose() => folder.Dispose();

    private void RunAll(string script)
    {
        string[] commands = Regex.Split(script, CommandStart, RegexOptions.Multiline);
        foreach (string command in commands.Where(command => command.Length > 0))
        {
            Run(command);
        }
    }
}
