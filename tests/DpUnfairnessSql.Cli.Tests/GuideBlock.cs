using System.Text.RegularExpressions;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>A file that a page tells its reader to save, or else code to run and the output shown for it.</summary>
internal sealed record GuideBlock(string Language, string Text, string File, string Shown)
{
    // A block that follows "`name.ext`:" is a file. An output is a text block straight after its code.
    private const string Pattern =
        @"(?:`(?<file>[\w-]+\.\w+)`:\n\n)?```(?<language>\w+)\n(?<text>.*?)```(?:\n\n```text\n(?<shown>.*?)```)?";

    public bool IsFile => File.Length > 0;

    public static GuideBlock[] Parse(string page) =>
        [.. Regex.Matches(page.ReplaceLineEndings("\n"), Pattern, RegexOptions.Singleline).Select(Checked)];

    public void AssertShows(string real)
    {
        double tolerance = Text.Contains("--epsilon inf") ? 0 : GuideOutput.Noise;
        bool matches = GuideOutput.Matches(Shown, real, tolerance);
        Assert.True(matches, $"{Text}is said to print:\n{Shown}but printed:\n{real}");
    }

    private static GuideBlock Checked(Match match)
    {
        var parts = match.Groups;
        GuideBlock block = new(parts["language"].Value, parts["text"].Value, parts["file"].Value, parts["shown"].Value);
        bool isRun = !block.IsFile && block.Language is "sh" or "python";
        bool isSaved = block.IsFile && block.Shown.Length == 0;
        Assert.True(isRun || isSaved, $"This block is neither run nor saved: {block.Text}");
        Assert.True(isSaved || block.Shown.Any(char.IsLetterOrDigit), $"This block shows no output: {block.Text}");
        return block;
    }
}
