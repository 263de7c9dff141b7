using DpUnfairnessSql.Parsing;

namespace DpUnfairnessSql.Requests;

/// <summary>The named parameters that say what a release promises. Each function on a source has them.</summary>
internal static class ReleaseParameters
{
    private const int MaxKeyLength = 1000;

    public static Parameter<double> Delta { get; } = new("delta", given => given.Probability()) { Default = "1e-9" };

    public static Parameter<bool> Sampling { get; } = new("sampling", given => given.Flag()) { Default = "false" };

    public static IReadOnlyList<Parameter> All { get; } = [Delta, Sampling];

    /// <summary>Every function's last parameter.</summary>
    public static Parameter<string?> Once { get; } = new("once", ReadKey);

    // An unset variable gives a blank key, under which every later run would get the first one's verdict.
    private static string? ReadKey(Argument given) => given.Text() switch
    {
        string key when string.IsNullOrWhiteSpace(key) => throw given.Invalid("the key is blank"),
        { Length: > MaxKeyLength } => throw given.Invalid($"a key may have {MaxKeyLength} characters"),
        var key => key,
    };
}
