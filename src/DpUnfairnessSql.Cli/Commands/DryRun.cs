using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies.Checking;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>Says what a run would cost. It reads no rows, charges nothing and creates no ledger.</summary>
internal static class DryRun
{
    public static ExitCode Print(PolicyFile policy, long? rows, OutputFormat format, Terminal terminal)
    {
        RunContext context = terminal.ContextFor(Notation.Policy);
        BudgetStatus? budget = policy.Ledger.Peek(context);
        ResultTable table = context.WithProgress("Estimating", () => Table(policy, rows, terminal.Cancellation));
        ResultPrinter.Print(table, format, terminal.Output);
        terminal.Output.Flush();

        terminal.Say($"The run would cost {RunCost.Of(policy)}. No rows were read, and nothing was charged.");
        terminal.Say(rows is null ? "Give --rows N to see how wide the intervals would be." : MadeUpTable.Assumptions);
        if (budget is null)
        {
            terminal.Say("The policy names no ledger or budget, so nothing caps its runs.");
            return ExitCode.Done;
        }

        string? shortfall = RunCost.Shortfall(policy.Checks, budget);
        string room = $"The budget has room: {RunCost.Left(budget)} remain.";
        terminal.Say(shortfall is null ? room : $"error: {shortfall}");
        return shortfall is null ? ExitCode.Done : ExitCode.BudgetSpent;
    }

    private static ResultTable Table(PolicyFile policy, long? rows, CancellationToken cancellation)
    {
        object?[] Row(PolicyCheck check)
        {
            object?[] cost = [check.Name, check.Epsilon, check.Delta, check.Threshold];
            return rows is long people
                ? [.. cost, new MadeUpTable(check, people).Width(cancellation)]
                : cost;
        }

        string[] columns = ["check", "epsilon", "delta", "threshold"];
        return new(rows is null ? columns : [.. columns, "interval_width"], [.. policy.Checks.Select(Row)]);
    }
}
