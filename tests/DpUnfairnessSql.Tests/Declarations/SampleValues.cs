namespace DpUnfairnessSql.Tests.Declarations;

/// <summary>A value for each type that an option has.</summary>
internal static class SampleValues
{
    private static readonly object[] All =
    [
        "text",
        1L,
        0.5,
        true,
        new Dictionary<string, ValueMatch> { ["column"] = "text" },
        ValueMatch.AnyOf("text"),
        new ReferenceGroup("text"),
        new Dictionary<string, IReadOnlyList<string>> { ["column"] = ["text"] },
        TimeSpan.FromSeconds(1),
        new[] { "text" },
        new Dictionary<string, Bins> { ["column"] = Bins.OfWidth(1) },
    ];

    public static object Of(Type type) => All.First(type.IsInstanceOfType);
}
