using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Audit;
using DpUnfairnessSql.Mechanisms.Sum;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Policies.Auditing;

/// <summary>A column's tvd, with its released ceiling and its score.</summary>
internal sealed record ScoredResult : MeasureResult
{
    public ScoredResult(MeasureResult link, double ceiling, ProxyScore score)
        : base(link) => (Ceiling, Score) = (ceiling, score);

    public double Ceiling { get; }

    public ProxyScore Score { get; }
}

/// <summary>An audit of sampled tvd that also releases each column's <see cref="LinkCeiling"/>, to score it.</summary>
/// <remarks>Each column has an equal share of epsilon. Its two releases divide that share, and shares add.</remarks>
internal sealed class ProxyMechanism(MeasureMechanism audit) : MeasureMechanism(audit.Criteria, audit.Settings)
{
    // The ceiling takes one of this many parts, which gives it about as much noise as tvd.
    private const int Parts = 4;

    public static SqlFunction Function { get; } = new(AuditFunction.Audit.Name, MeasureResult.Shape)
    {
        Positional = AuditFunction.Audit.Positional,
        Named = [AuditFunction.Measures, .. MeasureParameters.OfAnyMeasure],
        ReadMechanism = (arguments, catalog) =>
            new ProxyMechanism((MeasureMechanism)AuditFunction.Audit.ReadMechanism(arguments, catalog)),
    };

    public override IReadOnlyList<IResultRow> Release(PrivateCounts counts, Allowance allowance)
    {
        var links = new MeasureRelease(Settings, counts, allowance);
        var ceilings = new MeasureRelease(Settings with { CoversProcess = false }, counts, allowance);
        Epsilon share = allowance.Epsilon.Split(Criteria.Count);
        Epsilon ofLink = share.Part(Parts - 1, Parts);
        Epsilon ofCeiling = share.Part(1, Parts);
        ScoredResult Scored(Criterion criterion)
        {
            MeasureResult link = links.Sum(Settings.Measures[0], [criterion], ofLink);
            MeasureResult ceiling = ceilings.Sum(new LinkCeiling(), [criterion], ofCeiling);
            double linkScale = link.Sensitivity * ofLink.NoiseFor(1).Scale;
            double ceilingScale = ceiling.Sensitivity * ofCeiling.NoiseFor(1).Scale;
            var score = ProxyScore.Of(link, linkScale, ceiling.Value, ceilingScale, Settings.Confidence);
            return new(link, ceiling.Value, score);
        }

        return [.. Criteria.Select(Scored)];
    }
}
