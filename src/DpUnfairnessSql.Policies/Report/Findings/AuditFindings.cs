using DpUnfairnessSql.Policies.Auditing;

namespace DpUnfairnessSql.Policies.Report.Findings;

internal static class AuditFindings
{
    /// <summary>All that an audit found, the worst first.</summary>
    public static IEnumerable<Finding> Of(Audit audit)
    {
        IEnumerable<Finding> ofCriteria = audit.Rates is null
            ? audit.Criteria.Select(criterion => MeasureFinding.Of(audit, criterion))
            : Comparison.Of(audit).Select(RateFinding.Of);
        return ofCriteria.Append(WorstFinding.Of(audit)?.Finding).OfType<Finding>().OrderBy(finding => finding.Rank);
    }
}
