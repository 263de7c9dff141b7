using DpUnfairnessSql.Measures;
using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Mechanisms.Margin;
using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Mechanisms.Sum;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql;

internal static class GateFunctions
{
    public static Parameter<double> Threshold { get; } =
        new("threshold", given => given.Number(threshold => threshold >= 0, "zero or more"));

    public static Parameter<bool> Explain { get; } = new("explain", given => given.Flag()) { Default = "false" };

    public static Parameter<bool> Strict { get; } = new("strict", given => given.Flag()) { Default = "false" };

    public static SqlFunction Gate { get; } = Declare("fairness_gate", mustPass: false);

    public static SqlFunction Assert { get; } = Declare("assert_fair", mustPass: true);

    private static string RateMeasures => Names.Listed(RateMeasure.All.Select(measure => measure.Name));

    private static SqlFunction Declare(string name, bool mustPass) => new(name, GateResult.Shape)
    {
        Positional = [.. CallParameters.OfOneCriterion, Threshold],
        Named =
        [
            MeasureParameters.Measure, .. MeasureParameters.OfAnyMeasure, RateSettings.MinPeopleParameter, Explain,
        ],
        Later = [Strict, .. RateSettings.OfComparison, MonitorSettings.Name, MonitorSettings.AlarmParameter],
        ReadMechanism = (arguments, catalog) => Read(arguments, catalog, mustPass),
    };

    private static Mechanism Read(Arguments arguments, MeasureCatalog catalog, bool mustPass)
    {
        string measure = arguments.Get(MeasureParameters.Measure);
        var gate = new GateSettings(measure, arguments.Get(Threshold), mustPass, arguments.Get(Explain))
        {
            IsStrict = arguments.Get(Strict),
            Monitor = MonitorSettings.Read(arguments),
            NamesMeasure = arguments.Has(MeasureParameters.Measure),
        };
        if (RateMeasure.Find(measure) is RateMeasure ofRates)
        {
            RequireFitsRates(arguments, ofRates, gate);
            var settings = RateSettings.Read(arguments);
            bool isExact = arguments.Get(CallParameters.Epsilon).Whole is null;
            return UsesMargin(arguments, gate)
                ? new RateMargin(settings, ofRates, gate, isExact)
                : new RateGate(new(settings), ofRates, gate);
        }

        RefuseForgottenMeasure(arguments, gate);
        SumMechanism judged = SumFunctions.ReadOne(arguments, catalog, measure);
        if (RateSettings.OfComparison.Prepend(RateSettings.MinPeopleParameter).FirstOrDefault(arguments.Has) is { } own)
        {
            throw own.Invalid($"does not apply to {measure}; it is for {RateMeasures}");
        }

        return gate.Monitor is null
            ? new MeasureGate(judged, gate)
            : new MeasureMargin(judged.Criteria[0], judged.Settings, gate);
    }

    private static bool UsesMargin(Arguments arguments, GateSettings gate)
    {
        string method = arguments.Get(MeasureParameters.Method)?.ToLowerInvariant()
            ?? (gate.Monitor is null ? RateMeasure.Method : MarginGate.Method);
        bool usesMargin = method switch
        {
            MarginGate.Method => true,
            RateMeasure.Method when gate.Monitor is null => false,
            RateMeasure.Method => throw MeasureParameters.Method.Invalid("a monitor goes by the margin"),
            _ => throw MeasureParameters.Method.Invalid(
                $"unknown method '{method}' for {gate.Measure}, which has 'rates' and 'margin'"),
        };
        return usesMargin && arguments.Get(ReleaseParameters.Sampling)
            ? throw ReleaseParameters.Sampling.Invalid("cannot go with a margin, which judges the table itself")
            : usesMargin;
    }

    // The four-fifths rule without its measure would be a tvd gate at 0.8, and pass the most unfair table.
    private static void RefuseForgottenMeasure(Arguments arguments, GateSettings gate)
    {
        bool looksLikeRatio = gate.Threshold is >= MeasureGate.MostTvdOfTwoOutcomes and < 1;
        if (!gate.NamesMeasure && arguments.Has(RecodingParameters.Favorable) && looksLikeRatio)
        {
            throw MeasureParameters.Measure.Invalid(
                "none is named, so this would judge tvd, which with favorable is never over " +
                $"{MeasureGate.MostTvdOfTwoOutcomes.ToText()}: no table would fail at {gate.Threshold.ToText()}",
                "For the four-fifths rule, name 'impact_ratio'");
        }
    }

    private static void RequireFitsRates(Arguments arguments, RateMeasure measure, GateSettings gate)
    {
        double? mostGap = measure.IsBetterWhenHigher ? null : arguments.Get(RecodingParameters.MaxValue);
        if (gate.Threshold >= mostGap)
        {
            throw Threshold.Invalid($"no gap can be over {new Mention("max_value")}, so this decides nothing");
        }

        if (gate.Threshold > 1 && mostGap is null)
        {
            throw Threshold.Invalid(
                $"{measure.Name} runs from 0 to 1, so {gate.Threshold.ToText()} decides nothing",
                "Write 80% as 0.8");
        }

        Parameter[] foreign = [MeasureParameters.K, MeasureParameters.ChunkSize, MeasureParameters.TimeoutSeconds];
        if (foreign.FirstOrDefault(arguments.Has) is Parameter given)
        {
            throw given.Invalid($"does not apply to {measure.Name}");
        }
    }
}
