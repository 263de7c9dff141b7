using DpUnfairnessSql.Policies.Tables;

namespace DpUnfairnessSql.Policies.Auditing;

/// <summary>A gate's result, with the call that tells a report what it is about.</summary>
internal sealed record AskedCheck(MeasureCall Call, CheckResult Result);
