using DpUnfairnessSql.Policies.Auditing;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>What an audit found, with the tables behind it. Its groups are judged once, for both.</summary>
internal sealed class AuditFindings(Audit audit)
{
    public IReadOnlyList<Comparison> Comparisons { get; } = [.. Comparison.Of(audit)];

    public WorstFinding? Search { get; } = WorstFinding.Of(audit);

    public Finding[] WorstFirst()
    {
        IEnumerable<Finding> ofCriteria = audit.Rates is null
            ? audit.Criteria.Select(criterion => MeasureFinding.Of(audit, criterion))
            : Comparisons.Select(RateFinding.Of);
        return [.. ofCriteria.Append(Search?.Finding).OfType<Finding>().OrderBy(finding => finding.Rank)];
    }
}
