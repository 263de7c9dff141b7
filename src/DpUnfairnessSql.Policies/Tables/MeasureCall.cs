using DpUnfairnessSql.Mechanisms.Audit;
using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Typed;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>The arguments of a command that measures, as the typed methods take them.</summary>
/// <param name="TableName">The source's name, as a reader should see it.</param>
/// <param name="Source">The source's name, quoted where it must be.</param>
/// <param name="Criteria">What to measure.</param>
/// <param name="Epsilon">What the command spends in all.</param>
/// <param name="Options">The named arguments.</param>
internal sealed record MeasureCall(
    string TableName,
    string Source,
    IReadOnlyList<Criterion> Criteria,
    double Epsilon,
    MeasureOptions Options)
{
    /// <summary>The columns that a * stands for. The user did not choose them, so they get no warnings.</summary>
    public IReadOnlyList<string> ProxyCandidates { get; init; } = [];

    /// <summary>The filter, as it was written.</summary>
    public IReadOnlyList<string> FilterTexts { get; init; } = [];

    /// <summary>The favorable outcomes, as they were written.</summary>
    public IReadOnlyList<string> FavorableTexts { get; init; } = [];

    /// <summary>The most delta that the command may spend in all.</summary>
    public double Delta => Options.Delta ?? ArgumentDefaults.Delta;

    /// <summary>Asks for each measure of each criterion.</summary>
    public Request Audit() => TypedCall.Of(AuditFunction.Audit, Source, Criteria, Epsilon, Options).Request;

    /// <summary>Asks for a verdict on the only criterion: one in all, or one for each segment shown.</summary>
    public Request Gate(double threshold) =>
        TypedCall.Of(GateFunctions.Gate, Source, Criteria[0], Epsilon, threshold, Options).Request;
}
