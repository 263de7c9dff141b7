using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using DpUnfairnessSql.Cli.Output;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>Runs one command line, and turns what goes wrong into a message and an exit code.</summary>
internal static partial class Dpfair
{
    // The example in the libraries' own message about URLs is left as it is.
    private const string ServerUrlPattern = """
        (?<scheme> (postgres|postgresql|clickhouse|sqlserver):// )
        (?! user@host:5432/db\?table=people )
        ([^\n]*@)? \S*
        """;

    public static ExitCode Run(string[] args, Terminal terminal)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        ParseResult? parsed = null;
        try
        {
            parsed = Parse(args.Length == 0 ? ["--help"] : args);
            ExitCode code = Dispatch(parsed, terminal);
            terminal.Output.Flush();
            bool hasLoss = terminal.HasLostResult || (terminal.HasLostMessage && code == ExitCode.Done);
            return args.Length == 0 || hasLoss ? ExitCode.BadInput : code;
        }
        catch (Exception error)
        {
            if (error is OperationCanceledException)
            {
                terminal.Say("stopped");
                return ExitCodes.Of(error);
            }

            string cause = WithoutUrls(MessageOf(error, parsed));
            terminal.Say(Severity.Error, cause, (error as UnfairnessException)?.Problem);
            if (parsed is not null)
            {
                ErrorCase.Print(parsed, error, cause, terminal);
            }

            return ExitCodes.Of(error);
        }
    }

    private static ParseResult Parse(string[] args)
    {
        DpfairCommand[] commands =
        [
            new QueryCommand(),
            new AuditCommand(),
            new GateCommand(),
            new SnapshotCommand(),
            new InitCommand(),
            new CheckCommand(),
            new BudgetCommand(),
            new HistoryCommand(),
        ];
        Command root = Help.Root(commands);
        var configuration = new ParserConfiguration
        {
            // Otherwise an argument that starts with @ would be read as a file of arguments.
            ResponseFileTokenReplacer = null,
            EnablePosixBundling = false,
        };
        return root.Parse(args, configuration);
    }

    private static ExitCode Dispatch(ParseResult parsed, Terminal terminal)
    {
        if (Help.WasAskedFor(parsed))
        {
            Help.Print(parsed, terminal.Output);
            return ExitCode.Done;
        }

        if (parsed.Errors.Count > 0 || parsed.CommandResult.Command is not DpfairCommand command)
        {
            throw ParseFailure(parsed);
        }

        return command.Run(parsed, terminal);
    }

    private static string MessageOf(Exception error, ParseResult? parsed) =>
        (error, parsed?.CommandResult.Command) switch
        {
            (UnfairnessException ours, DpfairCommand command) =>
                ours.Problem.ToString(PythonCaller.Adapted(command.NotationFor(ours, parsed!))),
            (CommandException { Option: string option }, _) when PythonCaller.IsCalling =>
                PythonCaller.KeywordOf(option) + error.Message[option.Length..],
            _ => error.Message,
        };

    private static CommandException ParseFailure(ParseResult parsed)
    {
        string causes = string.Join(' ', parsed.Errors.Select(error => error.Message));
        Command asked = parsed.CommandResult.Command;
        string invocation = asked is DpfairCommand ? $"dpfair {asked.Name}" : "dpfair";

        // Without quotes, a shell splits a criterion into words, and takes >50K for a redirection.
        bool mayLackQuotes = asked is MeasuringCommand && parsed.UnmatchedTokens.Any(token => !token.StartsWith('-'));
        string advice = mayLackQuotes ? " Put a criterion, or a value such as '>50K', in quotes." : "";
        return new($"{causes}{advice} See '{invocation} --help'.");
    }

    // The parser or DuckDB echoes a server's URL that is in the wrong place, password and all.
    private static string WithoutUrls(string message) => ServerUrl().Replace(message, "${scheme}…");

    [GeneratedRegex(ServerUrlPattern, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex ServerUrl();
}
