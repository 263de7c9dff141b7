namespace DpUnfairnessSql.Cli;

internal enum ExitCode
{
    Done = 0,
    GateFailed = 1,
    BadInput = 2,
    GateInconclusive = 3,
    BudgetSpent = 4,
    Interrupted = 130,
}

internal static class ExitCodes
{
    public static ExitCode Of(Verdict verdict) => verdict switch
    {
        Verdict.Pass or Verdict.Quiet => ExitCode.Done,
        Verdict.Fail => ExitCode.GateFailed,
        _ => ExitCode.GateInconclusive,
    };

    public static ExitCode Of(Exception error) => error switch
    {
        GateException gate => Of(gate.Result.Verdict),
        BudgetExceededException => ExitCode.BudgetSpent,
        OperationCanceledException => ExitCode.Interrupted,
        _ => ExitCode.BadInput,
    };
}
