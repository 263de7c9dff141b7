using System.Globalization;
using System.Text.RegularExpressions;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>Follows a page of docs/guides as a reader would: in a shell, from an empty folder.</summary>
internal sealed class Guide : IDisposable
{
    // The further lines of a command are indented, or start with a bracket.
    private const string CommandStart = "^(?=[a-z])";
    private const string StatedExitCode = @"# exits with (\d+)";
    private const string EndOfBlock = "-- end of block --";
    private const string Launcher = """
        #!/bin/sh
        exec "${DOTNET_HOST_PATH:-dotnet}" "$GUIDE_DLL" "$@"
        """;
    private const string Prelude = """
        set -e
        exec 2>&1
        cd "$GUIDE_FOLDER"
        chmod +x "$GUIDE_TOOLS/dpfair"
        PATH="$GUIDE_TOOLS:$PATH"
        """;

    private readonly TempFolder folder = new();
    private readonly TempFolder tools = new();

    public Guide() => tools.Write("dpfair", Launcher);

    public static string Folder { get; } = Path.Combine(Needs.RepositoryRoot, "docs", "guides");

    public static GuideBlock[] Blocks(string name) =>
        GuideBlock.Parse(File.ReadAllText(Path.Combine(Folder, $"{name}.md")));

    public string Read(string file) => File.ReadAllText(folder[file]);

    /// <summary>Saves the files and runs the shell's blocks. A command exits with 0, or as its comment says.</summary>
    public void Follow(IEnumerable<GuideBlock> blocks)
    {
        foreach (GuideBlock block in blocks)
        {
            if (block.IsFile)
            {
                folder.Write(block.File, block.Text);
            }
            else if (block.Language == "sh")
            {
                string[] commands = Regex.Split(block.Text, CommandStart, RegexOptions.Multiline);
                block.AssertShows(string.Concat(commands.Where(command => command.Length > 0).Select(Run)));
            }
        }
    }

    /// <summary>Runs the Python blocks in one interpreter, as the cells of a notebook are.</summary>
    public void FollowInPython(IEnumerable<GuideBlock> blocks, string python)
    {
        GuideBlock[] cells = [.. blocks.Where(block => block.Language == "python")];
        Assert.NotEmpty(cells);

        string program = string.Join($"print('{EndOfBlock}')\n", cells.Select(cell => cell.Text));
        string script = tools.Write("guide.py", program);
        string[] outputs = Run($"'{python}' -u '{script}'\n").Split(EndOfBlock);
        Assert.Equal(cells.Length, outputs.Length);
        foreach (var (cell, output) in cells.Zip(outputs))
        {
            cell.AssertShows(output);
        }
    }

    public void Dispose()
    {
        folder.Dispose();
        tools.Dispose();
    }

    private string Run(string command)
    {
        Needs.That(!OperatingSystem.IsWindows(), "The guides are written for a Unix shell");
        (string, string)[] paths = [("GUIDE_FOLDER", folder.Root), ("GUIDE_TOOLS", tools.Root), ("GUIDE_DLL", Cli.Dll)];
        var outcome = Child.Start(Needs.Program("sh"), ["-c", $"{Prelude}\n{command}"], paths).Finish();

        var stated = Regex.Match(command, StatedExitCode);
        int expected = stated.Success ? int.Parse(stated.Groups[1].Value, CultureInfo.InvariantCulture) : 0;
        Assert.True(outcome.ExitCode == expected, $"{command}exited with {outcome.ExitCode}: {outcome.Output}");
        return outcome.Output;
    }
}
