using System.CommandLine;
using System.Text.RegularExpressions;
using DpUnfairnessSql.Cli.Commands;
using DpUnfairnessSql.Cli.Output;

namespace DpUnfairnessSql.Cli;

/// <summary>Runs one command line, and turns whatever goes wrong into a message and an exit code.</summary>
internal static partial class Dpfair
{
    public static ExitCode Run(string[] args, Terminal terminal)
    {
        try
        {
            ExitCode code = Dispatch(args.Length == 0 ? ["--help"] : args, terminal);
            terminal.Output.Flush();
            return args.Length == 0 ? ExitCode.BadInput : code;
        }
        catch (Exception error)
        {
            terminal.Say(error is OperationCanceledException ? "stopped" : $"error: {WithoutUrls(error.Message)}");
            return ExitCodes.Of(error);
        }
    }

    public static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Dpfair).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static ExitCode Dispatch(string[] args, Terminal terminal)
    {
        DpfairCommand[] commands = [new QueryCommand(), new AuditCommand(), new GateCommand(), new BudgetCommand()];
        Command root = Help.Root(commands);

        // Without this, an argument that starts with @ would be read as a file of arguments.
        ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if (Help.WasAskedFor(parsed))
        {
            Help.Print(parsed, terminal.Output);
            return ExitCode.Done;
        }

        if (parsed.Errors.Count > 0 || parsed.CommandResult.Command is not DpfairCommand command)
        {
            string name = parsed.CommandResult.Command == root ? "" : $" {parsed.CommandResult.Command.Name}";
            throw new UnfairnessException($"{string.Join(' ', parsed.Errors.Select(error => error.Message))} See 'dpfair{name} --help'.");
        }

        return command.Run(parsed, terminal);
    }

    // A server's URL in the wrong place is echoed by the parser or by DuckDB, and it may hold a password.
    private static string WithoutUrls(string message) => ServerUrl().Replace(message, "$1…");

    [GeneratedRegex(@"((?:postgres(?:ql)?|clickhouse|sqlserver)://)(?!user@host:5432/db\?table=people)(?:[^\n]*@)?\S*", RegexOptions.IgnoreCase)]
    private static partial Regex ServerUrl();
}
