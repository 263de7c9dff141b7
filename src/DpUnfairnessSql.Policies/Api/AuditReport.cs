using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Report.Audits;
using DpUnfairnessSql.Policies.Report.Findings;
using DpUnfairnessSql.Policies.Tables;

namespace DpUnfairnessSql;

/// <summary>An audit of a file, as <c>dpfair audit --report</c> makes one. It may be published.</summary>
public sealed class AuditReport
{
    private readonly Audit _audit;

    private AuditReport(Audit audit) => _audit = audit;

    /// <summary>A row for each criterion and measure.</summary>
    public IReadOnlyList<MeasureResult> Measures => _audit.Measures;

    /// <summary>Measures a file and its groups, from one snapshot where that is less noisy.</summary>
    /// <param name="path">The file, or <c>adult</c> for the sample.</param>
    /// <param name="criteria">What to measure.</param>
    /// <param name="epsilon">What the audit spends in all. With 0, the file is a snapshot.</param>
    /// <param name="options">With <see cref="MeasureOptions.Favorable"/>, it says who is treated worse.</param>
    /// <param name="ledger">The budget to charge. Without one, nothing caps the spending.</param>
    /// <param name="run">Who hears of warnings.</param>
    /// <exception cref="UnfairnessException">The file cannot be measured as asked.</exception>
    public static AuditReport Run(
        string path,
        IEnumerable<Criterion> criteria,
        double epsilon,
        MeasureOptions? options = null,
        BudgetLedger? ledger = null,
        RunOptions? run = null)
    {
        var location = SourceLocation.Find(path, new());
        var call = new MeasureCall(location.TableName, location.Source, [.. criteria], epsilon, options ?? new());
        if (epsilon != 0)
        {
            Budgeting.CheckEpsilon(epsilon);
        }

        var auditor = new Auditor(call, location.Plan, ledger, (run ?? new()).Context);
        return new(RunOptions.Invariantly(() => auditor.MeasuresAndGroups()));
    }

    /// <summary>A criterion's groups. There are none unless the outcome is favorable, adverse or an amount.</summary>
    public IReadOnlyList<GroupRateResult> RatesOf(Criterion criterion) => [.. _audit.Rates?[criterion] ?? []];

    /// <summary>The audit as one web page, with its findings and charts.</summary>
    public string ToHtml() => RunOptions.Invariantly(() => AuditPage.Html(_audit));

    /// <summary>Each finding in a line, the worst first.</summary>
    public override string ToString() => RunOptions.Invariantly(
        () => string.Join('\n', new AuditFindings(_audit).WorstFirst().Select(finding => finding.Headline)));
}
