using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Noise;

namespace DpUnfairnessSql;

/// <summary>A live monitor. Its secret is never shown.</summary>
/// <param name="Name">The name that its runs give.</param>
/// <param name="Alarm"><c>doubt</c> or <c>fail</c>.</param>
/// <param name="Epsilon">What its first run paid.</param>
/// <param name="Runs">How many runs it has had.</param>
/// <param name="Started">When it was paid for, in UTC.</param>
/// <param name="LastRun">When it last ran, in UTC.</param>
public sealed record MonitorStatus(
    string Name, string Alarm, double Epsilon, long Runs, DateTime Started, DateTime LastRun);
