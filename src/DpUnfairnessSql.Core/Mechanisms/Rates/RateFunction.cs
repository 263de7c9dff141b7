using DpUnfairnessSql.Mechanisms.Sum;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Mechanisms.Rates;

internal static class RateFunction
{
    public static SqlFunction GroupRates { get; } = new("group_rates", GroupRateResult.Shape)
    {
        Positional = CallParameters.OfOneCriterion,
        Named = [RecodingParameters.Favorable, RateSettings.MinPeopleParameter, MeasureParameters.Confidence],
        Later = RateSettings.OfComparison,
        ReadMechanism = (arguments, _) => new RateMechanism(RateSettings.Read(arguments)),
    };
}
