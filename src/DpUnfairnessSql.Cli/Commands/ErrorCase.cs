using System.CommandLine;
using System.CommandLine.Parsing;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>Gives a CI server a file that it can read, when JUnit was asked for and there is no verdict.</summary>
internal static class ErrorCase
{
    // The file gets published, and such a cause may quote the rows.
    private const string Withheld =
        "The run stopped on an error, and may have been charged. " +
        "The cause is on standard error only, since it may not be private.";

    public static void Print(ParseResult parsed, Exception error, string cause, Terminal terminal)
    {
        if (parsed.CommandResult.Command is not DpfairCommand { Name: "gate" or "check" } command
            || command.Stage == RunStage.Printing
            || !AsksForJUnit(parsed))
        {
            return;
        }

        try
        {
            string message = command.Stage == RunStage.Preparing || error is BudgetExceededException ? cause : Withheld;
            ResultPrinter.PrintLines(JUnitFormat.ErrorLines(message), terminal.Output);
            terminal.Output.Flush();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            terminal.Say(Severity.Error, failure.Message);
        }
    }

    // By its tokens, since the command line may not have parsed.
    private static bool AsksForJUnit(ParseResult parsed) =>
        parsed.GetResult("--format") is OptionResult format
        && format.Tokens.Any(token => token.Value.Equals("junit", StringComparison.OrdinalIgnoreCase));
}
