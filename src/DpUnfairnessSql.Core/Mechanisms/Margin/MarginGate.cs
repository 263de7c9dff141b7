using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Mechanisms.Margin;

/// <summary>A gate on one number of sensitivity 1, whose sign is the verdict. No size or label leaves.</summary>
internal abstract class MarginGate(GateSettings gate, double confidence) : Mechanism
{
    public const string Method = "margin";
    public const long StepsInPerson = People.UnitsOfDividedPerson;

    public GateSettings Gate => gate;

    public double Miss => 1 - confidence;

    public override IEnumerable<ResultColumn> ExtraColumns =>
        gate.Explains ? [GateResult.ReasonColumn, .. GateResult.MarginColumns] : GateResult.MarginColumns;

    public override bool NeedsSize => false;

    public override string? UnfitForSnapshot => "a margin or a monitor";

    /// <summary>The private margin, in steps. One person moves it by at most <see cref="StepsInPerson"/>.</summary>
    public abstract BigInteger MarginOf(PrivateCounts counts, Allowance allowance);

    /// <summary>The size from which a group is judged, if the measure has one.</summary>
    public virtual long? MinPeople(People people, Epsilon epsilon) => null;

    public override IReadOnlyList<IResultRow> Release(PrivateCounts counts, Allowance allowance)
    {
        GateResult result = Judge(counts, allowance);
        return [result.Because(MarginWords.Of(result))];
    }

    public override IMonitorRun? BeginMonitor(Request request, ReleasePath path) =>
        gate.Monitor is null ? null : MonitorRun.Begin([request], path.Budget, path.Randomness());

    public override void RaiseVerdict(IReadOnlyList<IResultRow> rows, Epsilon epsilon)
    {
        if (gate.MustPass && rows[0] is GateResult { Verdict: Verdict.Fail or Verdict.Inconclusive } result)
        {
            throw new GateException(result, new([result]));
        }
    }

    /// <summary>A result with no figure, from the arguments alone.</summary>
    public GateResult Blank(People people, Epsilon epsilon) => new()
    {
        Measure = gate.Measure.ToLowerInvariant(),
        Method = Method,
        Criterion = CriterionText.Format(Criteria),
        Value = double.NaN,
        CiLow = double.NaN,
        CiHigh = double.NaN,
        Epsilon = epsilon.Value,
        Sensitivity = InPeople(StepsInPerson, people),
        Threshold = gate.Threshold,
        MinPeople = MinPeople(people, epsilon),
    };

    /// <summary>The result with a noisy margin. Each end of its interval holds at the gate's confidence.</summary>
    public GateResult WithMargin(GateResult blank, BigInteger margin, DiscreteLaplace noise, People people)
    {
        BigInteger reach = noise.BoundOnSum(1, Miss);
        return blank with
        {
            Margin = InPeople(margin, people),
            MarginLow = InPeople(margin - reach, people),
            MarginHigh = InPeople(margin + reach, people),
        };
    }

    /// <summary>With survey weights, a person weighs as much as the cap.</summary>
    public static double InPeople(BigInteger steps, People people) =>
        (double)steps * (people.MaxWeight ?? 1) / StepsInPerson;

    protected virtual GateResult Judge(PrivateCounts counts, Allowance allowance)
    {
        DiscreteLaplace noise = allowance.Epsilon.NoiseFor(StepsInPerson);
        BigInteger margin = MarginOf(counts, allowance) + noise.Sample(allowance.Random);
        return WithMargin(Blank(counts.Plan.People, allowance.Epsilon), margin, noise, counts.Plan.People);
    }
}
