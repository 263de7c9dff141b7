namespace DpUnfairnessSql.Cli.Tests;

/// <summary>Each guide runs as written, and prints what it shows. The data is far from every threshold.</summary>
public sealed class GuideTests : IDisposable
{
    private const string FromAClone = "dotnet run --project src/DpUnfairnessSql.Cli --";

    private readonly Guide guide = new();

    public static TheoryData<string> Names { get; } =
        [.. Directory.GetFiles(Guide.Folder, "*.md").Select(Path.GetFileNameWithoutExtension)];

    public void Dispose() => guide.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void A_guide_shows_the_output_of_each_example(string name) => Assert.NotEmpty(Guide.Blocks(name));

    [SkippableTheory]
    [MemberData(nameof(Names))]
    [Trait("Speed", "Slow")]
    public void A_guide_prints_what_it_shows(string name) => guide.Follow(Guide.Blocks(name));

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void The_python_of_the_model_guide_prints_what_it_shows()
    {
        string python = Needs.Setting("DPFAIR_TEST_PYTHON", "a Python that has the dpfair wheel installed");
        GuideBlock[] blocks = Guide.Blocks("model-in-ci");
        guide.Follow(blocks);
        guide.FollowInPython(blocks, python);
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void The_readme_prints_what_it_shows()
    {
        string readme = File.ReadAllText(Path.Combine(Needs.RepositoryRoot, "README.md"));
        GuideBlock[] blocks = GuideBlock.Parse(readme.Replace(FromAClone, "dpfair"));
        Assert.NotEmpty(blocks);
        guide.Follow(blocks);
    }
}
