using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Mechanisms.Sum;

/// <summary>The measures' named parameters. A measure accepts the others' only to say why they do not fit.</summary>
internal static class MeasureParameters
{
    public static Parameter<string> Measure { get; } = new("measure", given => given.Text()!) { Default = "tvd" };

    /// <summary>Without one, each measure takes the first of its methods in the catalog.</summary>
    public static Parameter<string?> Method { get; } = new("method", given => given.Text());

    public static Parameter<double> Confidence { get; } =
        new("confidence", given => given.Probability()) { Default = "0.95" };

    public static Parameter<long> K { get; } = new("k", given => given.Count()) { Default = "500" };

    public static Parameter<long?> ChunkSize { get; } = new("chunk_size", given => given.IsNull ? null : given.Count());

    public static Parameter<double> TimeoutSeconds { get; } = new("timeout", ReadSeconds) { Default = "60" };

    /// <summary>In the order of the functions that let the caller choose the measure.</summary>
    public static IReadOnlyList<Parameter> OfAnyMeasure { get; } =
        [Confidence, RecodingParameters.BinsByColumn, CountParameters.Weight, Method, K, ChunkSize, TimeoutSeconds];

    private static double ReadSeconds(Argument given) =>
        given.Number(seconds => seconds > 0, "a positive number of seconds");
}
