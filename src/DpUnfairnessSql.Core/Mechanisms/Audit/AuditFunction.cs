using System.Text.Json.Nodes;
using DpUnfairnessSql.Measures;
using DpUnfairnessSql.Mechanisms.Sum;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Mechanisms.Audit;

internal static class AuditFunction
{
    public static Parameter<IReadOnlyList<string>> Measures { get; } =
        new("measures", given => given.SomeTexts()) { Default = new JsonArray("tvd", "repair", "topk") };

    public static SqlFunction Audit { get; } = new("unfairness_audit", MeasureResult.Shape)
    {
        Positional = CallParameters.OfSet,
        Named = [Measures, .. MeasureParameters.OfAnyMeasure],
        ReadMechanism = Read,
    };

    private static AuditMechanism Read(Arguments arguments, MeasureCatalog catalog)
    {
        IReadOnlyList<Criterion> criteria = arguments.Get(CallParameters.Criteria);

        // Of the default measures, only tvd offers sampling.
        bool isTvdAlone = arguments.Get(ReleaseParameters.Sampling) && !arguments.Has(Measures);
        IReadOnlyList<string> measures = isTvdAlone ? ["tvd"] : arguments.Get(Measures);
        return new(criteria, MeasureSettings.Read(arguments, catalog, measures, Measures));
    }
}
