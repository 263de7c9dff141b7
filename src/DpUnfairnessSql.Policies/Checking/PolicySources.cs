using DpUnfairnessSql.Files;
using DpUnfairnessSql.Files.Labelling;
using DpUnfairnessSql.Policies.Tables;
using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Policies.Checking;

/// <summary>Opens a policy's sources. Checks that read one in the same way share that reading.</summary>
internal sealed class PolicySources(IReadOnlyList<PolicyCheck> checks, BudgetLedger? ledger, RunContext context)
    : IDisposable
{
    private readonly Dictionary<PolicyCheck, MeasuredSource> _open = [];

    public MeasuredSource Of(PolicyCheck check)
    {
        if (!_open.ContainsKey(check))
        {
            List<PolicyCheck> sharing = [check];
            foreach (PolicyCheck other in checks.Where(other => other != check && !_open.ContainsKey(other)))
            {
                sharing.AddRange(sharing.All(taken => CanShare(taken, other)) ? [other] : []);
            }

            MeasuredSource source = OpenShared(sharing);
            sharing.ForEach(each => _open[each] = source);
        }

        return _open[check];
    }

    /// <summary>Opens every source first, so that a slip in the last check costs no measuring.</summary>
    public void Examine(Func<PolicyCheck, Request> requestOf)
    {
        foreach (PolicyCheck check in checks)
        {
            MeasuredSource source = Of(check);
            check.Blamed(() =>
            {
                source.Examine(check.Call, requestOf(check));
                return source;
            });
        }
    }

    public void Dispose()
    {
        foreach (MeasuredSource source in _open.Values.Distinct())
        {
            source.Dispose();
        }
    }

    // A server's session is opened on its check's own terms, and reads no rows until it is asked.
    private static bool CanShare(PolicyCheck left, PolicyCheck right) =>
        !left.Location.Plan.IsGuarded
        && left.SourceSettings == right.SourceSettings
        && ColumnUse.ReadAlike(left.Request.Plan, right.Request.Plan);

    private MeasuredSource OpenShared(List<PolicyCheck> sharing)
    {
        try
        {
            return sharing[0].Blamed(() => Open(sharing));
        }
        catch (UsageException) when (sharing.Count > 1)
        {
            // The error should have the line of the check whose column caused it.
            sharing.ForEach(check => check.Blamed(() => Open([check])).Dispose());
            throw;
        }
    }

    private MeasuredSource Open(List<PolicyCheck> sharing)
    {
        SourceLocation location = sharing[0].Location;
        PolicySource.RequireExists(location);
        return new(sharing[0].Call, [.. sharing.Select(check => check.Request.Plan)], location.Plan, ledger, context);
    }
}
