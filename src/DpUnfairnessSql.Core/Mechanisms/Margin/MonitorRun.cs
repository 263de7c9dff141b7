using System.Numerics;
using DpUnfairnessSql.Budget;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Mechanisms.Sum;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Mechanisms.Margin;

/// <summary>One run of a monitor, on the least of its checks' margins. Only its first run is charged.</summary>
/// <remarks>
/// This is the sparse vector technique (Lyu, Su and Li, 2017, Algorithm 7), with every noise of scale 4/ε. The secret
/// costs ε/4. It hides any number of runs that stay above it, since raising it by 1 covers them all. The run that does
/// not costs ε/2, and the margins that it then shows ε/4. So nothing but the verdict may leave a run that goes on, and
/// the secret may never serve again after one that did not, or whose end is unknown.
/// </remarks>
internal sealed class MonitorRun : IMonitorRun
{
    private const int Parts = 4;

    private readonly IMonitorClaim _claim;
    private readonly IReadOnlyList<Request> _requests;
    private readonly RandomBits _random;
    private readonly List<Check> _checks = [];
    private bool _hasEnded;

    private MonitorRun(IMonitorClaim claim, IReadOnlyList<Request> requests, RandomBits random) =>
        (_claim, _requests, _random) = (claim, requests, random);

    public long Charge => _claim.Charge;

    private Epsilon Epsilon => _requests[0].Cost.Epsilon;

    private MarginGate First => (MarginGate)_requests[0].Mechanism;

    private DiscreteLaplace Noise => NoiseFor(Epsilon, checks: 1);

    /// <summary>Charges if no such monitor lives. From here on, only a recorded pass keeps it alive.</summary>
    public static MonitorRun Begin(IReadOnlyList<Request> requests, IBudget budget, RandomBits random)
    {
        Request first = requests[0];
        MonitorTerms terms = TermsOf(requests);
        Charge price = first.ChargeOf(first.Cost) with
        {
            Criterion = CriterionText.Format(requests.SelectMany(request => request.Mechanism.Criteria).Distinct()),
        };
        BigInteger secret = NoiseFor(first.Cost.Epsilon, checks: 1).Sample(random);
        return new(budget.ClaimMonitor(terms, price, secret), requests, random);
    }

    /// <summary>The terms that all of a run's checks must share.</summary>
    public static MonitorTerms TermsOf(IReadOnlyList<Request> requests)
    {
        MonitorTerms terms = TermsOf(requests[0]);
        foreach (Request other in requests)
        {
            terms.RequireSameAs(TermsOf(other), "in another check");
        }

        return terms;
    }

    public void Add(Request request, PrivateCounts counts, CancellationToken cancellation)
    {
        var gate = (MarginGate)request.Mechanism;
        BigInteger margin = gate.MarginOf(counts, new(Epsilon, Delta: 0, _random, cancellation));
        _checks.Add(new(gate, counts.Plan.People, margin));
    }

    public IReadOnlyList<IResultRow> Finish()
    {
        if (_checks.Count != _requests.Count || _hasEnded)
        {
            throw new InvalidOperationException("A monitor's run needs each of its checks once, and ends once.");
        }

        _hasEnded = true;
        bool goesOn = _checks.Min(check => check.Margin) + Noise.Sample(_random) > _claim.Secret + Bar();
        if (goesOn)
        {
            _claim.Keep();
        }

        double charged = _claim.Run == 1 ? Epsilon.Split(_checks.Count).Value : 0;
        return [.. (goesOn ? _checks.Select(GoingOn) : Ending()).Select(result => result with { Epsilon = charged })];
    }

    public void Dispose()
    {
        _hasEnded = true;
        _claim.Dispose();
    }

    private static DiscreteLaplace NoiseFor(Epsilon epsilon, int checks) =>
        epsilon.Part(1, Parts).NoiseFor(checks * MarginGate.StepsInPerson);

    private static MonitorTerms TermsOf(Request request)
    {
        MonitorSettings monitor = ((MarginGate)request.Mechanism).Gate.Monitor!;
        IEnumerable<string>? id = request.Arguments.Get(CountParameters.Person);
        return new(monitor.Monitor, new Dictionary<string, string?>
        {
            [CallParameters.Epsilon.Name] = request.Cost.Epsilon.Value.ToText(),
            [MeasureParameters.Confidence.Name] = request.Arguments.Get(MeasureParameters.Confidence).ToText(),
            [MonitorSettings.AlarmParameter.Name] = $"{monitor.Alarm}".ToLowerInvariant(),
            [CountParameters.Person.Name] = id is null ? null : Label.Join([.. id]),
            [CountParameters.Weight.Name] = request.Arguments.Get(CountParameters.Weight),
            [CountParameters.MaxWeight.Name] = request.Arguments.Get(CountParameters.MaxWeight)?.ToText(),
        });
    }

    /// <summary>What the margin must be over, but for the noises.</summary>
    /// <remarks>
    /// For a false alarm the secret must pass ln(1/α) scales, which it does with a chance of α/2, or some run k's noise
    /// must pass ln(k(k + 1)/α), and those chances add up to α/2.
    /// </remarks>
    private BigInteger Bar()
    {
        double run = _claim.Run;
        return First.Gate.Monitor!.Alarm == Alarm.Doubt
            ? Noise.BoundOnSum(2, First.Miss)
            : -Noise.Radius(First.Miss) - Noise.Radius(First.Miss / (run * (run + 1)));
    }

    private GateResult GoingOn(Check check)
    {
        GateResult blank = check.Gate.Blank(check.People, Epsilon);
        return First.Gate.Monitor!.Alarm == Alarm.Doubt
            ? (blank with { Verdict = Verdict.Pass }).Because(MarginWords.OfMonitorsPass(blank, _claim.Run))
            : (blank with { Verdict = Verdict.Quiet }).Because(
                MarginWords.OfQuiet(_claim.Run, MarginGate.InPeople(-Bar(), check.People)));
    }

    private IEnumerable<GateResult> Ending()
    {
        DiscreteLaplace noise = NoiseFor(Epsilon, _checks.Count);
        GateResult Released(Check check) => check.Gate.WithMargin(
            check.Gate.Blank(check.People, Epsilon), check.Margin + noise.Sample(_random), noise, check.People);

        GateResult[] results = [.. _checks.Select(Released)];

        // An alarm on unfairness is itself the finding, and goes to the check that looks worst.
        GateResult? alarmed = First.Gate.Monitor!.Alarm == Alarm.Fail ? results.MinBy(result => result.Margin) : null;
        return
            from result in results
            let fails = ReferenceEquals(result, alarmed) || result.Verdict == Verdict.Fail
            let judged = result with { Verdict = fails ? Verdict.Fail : Verdict.Inconclusive }
            select judged.Because(MarginWords.OfMonitorsEnd(judged, _claim.Run));
    }

    private sealed record Check(MarginGate Gate, People People, BigInteger Margin);
}
