using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>The root of the command tree, and the text of --help and --version.</summary>
internal static class Help
{
    private const string ExitCodeText =
        "Exit codes: 0 done or passed, 1 the gate failed, 2 bad usage or input, 3 the gate was inconclusive, 4 the budget is spent.";

    public static Command Root(IEnumerable<DpfairCommand> commands)
    {
        var root = new Command("dpfair", "Measures how unfair a table is, under differential privacy.") { new HelpOption(), new VersionOption() };
        foreach (DpfairCommand command in commands)
        {
            root.Add(command);
        }

        return root;
    }

    public static bool WasAskedFor(ParseResult parsed) => parsed.Action is not (null or ParseErrorAction);

    public static void Print(ParseResult parsed, TextWriter output)
    {
        parsed.Invoke(new InvocationConfiguration { Output = output, ProcessTerminationTimeout = null });
        if (parsed.Action is HelpAction)
        {
            Command asked = parsed.CommandResult.Command;
            IEnumerable<string> examples = asked is DpfairCommand one
                ? one.Examples.Split('\n')
                : asked.Subcommands.OfType<DpfairCommand>().Select(command => command.Examples.Split('\n')[0]);
            output.WriteLine($"Examples:\n{string.Concat(examples.Select(line => $"  {line}\n"))}\n{ExitCodeText}");
        }
    }
}
