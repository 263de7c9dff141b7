using DpUnfairnessSql.Budget;
using DpUnfairnessSql.Files;
using DpUnfairnessSql.Mechanisms.Margin;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Policies.Checking;

/// <summary>A policy whose checks are all one monitor. Only its first run is charged.</summary>
internal sealed class PolicyMonitor(Section top, IReadOnlyList<PolicyCheck> checks)
{
    private readonly MonitorTerms _terms =
        top.Blamed(() => MonitorRun.TermsOf([.. checks.Select(check => check.Request)]));

    public string Name => _terms.Name;

    public double Epsilon => checks[0].Epsilon;

    /// <summary>The epsilon of every check, which is the whole run's, since they are one question.</summary>
    public static double EpsilonFor(Section top, IEnumerable<Section> written, Func<PolicyValue, double> read)
    {
        IEnumerable<Setting> own = written.SelectMany(check => check.Settings);
        if (own.FirstOrDefault(setting => setting.Key is "epsilon" or "once") is Setting apart)
        {
            throw apart.Value.Error("belongs at the top of the policy, since a monitor's checks run as one");
        }

        return top.Find("ledger") is null
            ? throw top.Require("monitor").Error("needs 'ledger', which keeps its secret from one run to the next")
            : read(top.Require("epsilon"));
    }

    /// <summary>Whether its next run is free. It throws if that run would be refused for other terms.</summary>
    public bool LivesIn(BudgetLedger ledger) => top.Blamed(() => ledger.HasMonitor(_terms));

    /// <summary>It takes no batch: the claim on the monitor must be on disk before any noise is drawn.</summary>
    public IReadOnlyList<CheckResult> Run(
        BudgetLedger ledger,
        PolicySources sources,
        Func<PolicyCheck, Request> requestOf,
        CancellationToken cancellation)
    {
        Request[] requests = [.. checks.Select(requestOf)];
        using (requests[0].Key is null ? null : ledger.Budget.Results?.TakeTurn(cancellation))
        {
            if (!AreStored(sources, requests))
            {
                sources.Examine(requestOf);
                cancellation.ThrowIfCancellationRequested();
                return RunAfresh(ledger, sources, requests);
            }
        }

        CheckResult Replayed(PolicyCheck check, Request gate) =>
            check.Blamed(() => sources.Of(check).Judge(check.Name, gate));

        return [.. checks.Zip(requests, Replayed)];
    }

    private bool AreStored(PolicySources sources, Request[] requests)
    {
        bool[] stored =
            [.. checks.Zip(requests, (check, gate) => check.Blamed(() => sources.Of(check).HasStored(gate)))];
        return stored.Distinct().Count() == 1
            ? stored[0]
            : throw top.Require("monitor").Error(
                $"its checks run as one, and only some have a result under '{requests[0].Key}'. Give a new key");
    }

    private CheckResult[] RunAfresh(BudgetLedger ledger, PolicySources sources, Request[] requests)
    {
        using MonitorRun run = top.Blamed(() => MonitorRun.Begin(requests, ledger.Budget, new SecureBits()));
        foreach ((PolicyCheck check, Request request) in checks.Zip(requests))
        {
            Measure(check, sources, request with { SharedRun = run });
        }

        GateResult[] rows = [.. run.Finish().Cast<GateResult>()];
        StoredResult[] kept = [.. checks.Select((check, at) => sources.Of(check).ToStore(requests[at], [rows[at]]))];

        // Checks that differ only in name share one result under a key.
        HashSet<string> taken = [];
        ledger.Budget.SpendAll([], [.. kept.Where(result => result.Identity is null || taken.Add(result.Identity))]);

        // The shares are rounded, so the last takes what is left of the one charge.
        CheckResult[] results = [.. checks.Select((check, at) => CheckResult.Of(check.Name, requests[at], [rows[at]]))];
        double charged = rows[0].Epsilon > 0 ? Epsilon : 0;
        double left = Budgeting.Remainder(charged, CheckResult.CostOf(results[..^1]).Epsilon, 1);
        return [.. results[..^1], results[^1] with { Epsilon = left }];
    }

    private void Measure(PolicyCheck check, PolicySources sources, Request request)
    {
        try
        {
            check.Blamed(() => sources.Of(check).Release<GateResult>(request));
        }
        catch (UsageException error)
        {
            Phrase cause = $"{error.Problem.CausePhrase}. That ended the monitor '{Name}', so the next run pays again";
            throw new UsageException(new Problem(error.Problem) { CausePhrase = cause }, error);
        }
    }
}
