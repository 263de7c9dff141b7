using DpUnfairnessSql.Policies.Tables;

namespace DpUnfairnessSql.Policies.Auditing;

/// <summary>A gate's result, with the call that tells a report what it is about.</summary>
internal sealed record AskedCheck(MeasureCall Call, CheckResult Result)
{
    /// <summary>Whether its name is its criterion, in a notation that a report's reader does not know.</summary>
    public bool IsUnnamed { get; init; }
}
