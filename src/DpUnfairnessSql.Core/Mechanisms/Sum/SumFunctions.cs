using DpUnfairnessSql.Measures;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Requests;
using static DpUnfairnessSql.Mechanisms.Sum.MeasureParameters;
using static DpUnfairnessSql.Requests.CountParameters;
using static DpUnfairnessSql.Requests.RecodingParameters;

namespace DpUnfairnessSql.Mechanisms.Sum;

/// <summary>The functions that release one value. A single measure is the sum over one criterion.</summary>
internal static class SumFunctions
{
    public static SqlFunction Tvd { get; } = OfOneMeasure(
        "tvd_unfairness", "tvd", [Method, Confidence, BinsByColumn, Weight, K, ChunkSize, TimeoutSeconds]);

    public static SqlFunction Repair { get; } = OfOneMeasure(
        "repair_unfairness", "repair", [Method, ChunkSize, TimeoutSeconds, Confidence, BinsByColumn, Weight, K]);

    public static SqlFunction TopK { get; } = OfOneMeasure(
        "topk_contribution", "topk", [K, Method, Confidence, BinsByColumn, Weight, ChunkSize, TimeoutSeconds]);

    public static SqlFunction Mi { get; } = OfOneMeasure(
        "mi_unfairness", "mi", [Confidence, BinsByColumn, Weight, Method, K, ChunkSize, TimeoutSeconds]);

    public static SqlFunction Total { get; } = new("total_unfairness", MeasureResult.Shape)
    {
        Positional = CallParameters.OfSet,
        Named = [MeasureParameters.Measure, .. OfAnyMeasure],
        ReadMechanism = ReadTotal,
    };

    public static SumMechanism ReadOne(Arguments arguments, MeasureCatalog catalog, string measure)
    {
        Criterion criterion = CallParameters.ReadCriterion(arguments);
        return new([criterion], MeasureSettings.Read(arguments, catalog, [measure], MeasureParameters.Measure));
    }

    private static SumMechanism ReadTotal(Arguments arguments, MeasureCatalog catalog)
    {
        string measure = arguments.Get(MeasureParameters.Measure);
        IReadOnlyList<Criterion> criteria = arguments.Get(CallParameters.Criteria);
        var settings = MeasureSettings.Read(arguments, catalog, [measure], MeasureParameters.Measure);
        return new(criteria, settings with { CoversProcess = false });
    }

    private static SqlFunction OfOneMeasure(string name, string measure, IReadOnlyList<Parameter> named) =>
        new(name, MeasureResult.Shape)
        {
            Positional = CallParameters.OfOneCriterion,
            Named = named,
            ReadMechanism = (arguments, catalog) => ReadOne(arguments, catalog, measure),
        };
}
