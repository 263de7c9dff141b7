namespace DpUnfairnessSql.Cli;

/// <summary>The command line cannot be used as it is written. The exit code is 2.</summary>
internal sealed class CommandException(string message) : Exception(message)
{
    public static CommandException InArgument(string argument, string cause) => new($"{argument}: {cause}");
}
