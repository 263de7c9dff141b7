using DpUnfairnessSql.Parsing;

namespace DpUnfairnessSql.Requests;

/// <summary>The named parameters that say what a release promises. Each function on a source has them.</summary>
internal static class ReleaseParameters
{
    public static Parameter<double> Delta { get; } = new("delta", given => given.Probability()) { Default = "1e-9" };

    public static Parameter<bool> Sampling { get; } = new("sampling", given => given.Flag()) { Default = "false" };

    public static IReadOnlyList<Parameter> All { get; } = [Delta, Sampling];
}
