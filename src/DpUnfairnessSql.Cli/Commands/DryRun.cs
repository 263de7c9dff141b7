using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Checking;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>Says what a run would cost. It reads no rows, charges nothing and creates no ledger.</summary>
internal static class DryRun
{
    public static ExitCode Print(PolicyFile policy, long? rows, OutputFormat format, Terminal terminal)
    {
        RunContext context = terminal.ContextFor(Notation.Policy);
        BudgetLedger? ledger = policy.Ledger.Peek(context);
        bool isFree = ledger is not null && policy.Monitor?.LivesIn(ledger) is true;
        double epsilon = isFree ? 0 : policy.Epsilon;
        ResultTable table =
            context.WithProgress("Estimating", () => Table(policy, epsilon, rows, terminal.Cancellation));
        ResultPrinter.Print(table, format, terminal.Output);
        terminal.Output.Flush();

        string cost = CheckWords.Amounts(epsilon, policy.Delta);
        terminal.Say($"The run would cost {cost}. No rows were read, and nothing was charged.");
        if (policy.Monitor is PolicyMonitor monitor)
        {
            string state = isFree ? "is live, and its runs are" : "would start, and its later runs would be";
            terminal.Say($"The monitor '{Printable.Text(monitor.Name)}' {state} free until an alarm.");
        }

        terminal.Say(rows is null ? "Give --rows N to see how wide the intervals would be." : MadeUpTable.Assumptions);
        if (ledger?.Status() is not BudgetStatus budget)
        {
            terminal.Say("The policy names no ledger or budget, so nothing caps its runs.");
            return ExitCode.Done;
        }

        string? shortfall = RunCost.Shortfall(epsilon, policy.Delta, budget);
        if (shortfall is not null)
        {
            terminal.Say(Severity.Error, shortfall);
            return ExitCode.BudgetSpent;
        }

        terminal.Say($"The budget has room: {RunCost.Left(budget)} remain.");
        return ExitCode.Done;
    }

    private static ResultTable Table(PolicyFile policy, double epsilon, long? rows, CancellationToken cancellation)
    {
        object?[] Row(PolicyCheck check)
        {
            double share = policy.Monitor is null ? check.Epsilon : Budgeting.Share(epsilon, policy.Checks.Count);
            object?[] cost = [check.Name, share, check.Delta, check.Threshold];
            return rows is long people
                ? [.. cost, new MadeUpTable(check, people).Width(cancellation)]
                : cost;
        }

        string[] columns = ["check", "epsilon", "delta", "threshold"];
        return new(rows is null ? columns : [.. columns, "interval_width"], [.. policy.Checks.Select(Row)]);
    }
}
