namespace DpUnfairnessSql.Cli;

/// <summary>The command line cannot be used as it is written. The exit code is 2.</summary>
internal sealed class CommandException(string message) : Exception(message)
{
    /// <summary>The option at fault, with which the message starts.</summary>
    public string? Option { get; private init; }

    public static CommandException InArgument(string argument, string cause) =>
        new($"{argument}: {cause}") { Option = argument };
}
