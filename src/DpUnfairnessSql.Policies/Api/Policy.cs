using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Checking;

namespace DpUnfairnessSql;

/// <summary>A policy file's checks, read and found sound. No source or ledger has been opened yet.</summary>
public sealed class Policy
{
    internal Policy(PolicyFile file) => File = file;

    /// <summary>What one run spends. Of a monitor's runs, only the first does.</summary>
    public double Epsilon => File.Epsilon;

    /// <summary>What one run spends beside its epsilon.</summary>
    public double Delta => File.Delta;

    internal PolicyFile File { get; }

    /// <summary>Reads a policy. Its paths are relative to its own folder.</summary>
    /// <exception cref="UnfairnessException">The policy has a fault. The problem's place is its line.</exception>
    public static Policy Load(string path) => new(RunOptions.Invariantly(() => PolicyFile.ReadWithChecks(path)));

    /// <summary>Runs every check, and charges the policy's ledger for all of them or for none.</summary>
    /// <exception cref="BudgetExceededException">The run does not fit the budget.</exception>
    /// <exception cref="UnfairnessException">A source cannot be measured as the policy asks.</exception>
    public PolicyResult Run(RunOptions? options = null)
    {
        RunContext context = (options ?? new()).Context;
        return RunOptions.Invariantly(() => Run(File.Ledger.Open(context), context, options?.Once));
    }

    internal PolicyResult Run(BudgetLedger? ledger, RunContext context, string? once = null)
    {
        IReadOnlyList<CheckResult> checks = new PolicyRun(File, context) { Once = once }.Run(ledger);
        AskedCheck Asked(PolicyCheck check, CheckResult result) =>
            new(check.Call, result with { HasNewLedger = ledger is { IsNew: true } })
            {
                IsUnnamed = check.Section.Find("name") is null,
            };

        return new(File.Title, [.. File.Checks.Zip(checks, Asked)]);
    }
}
