using System.CommandLine;
using DpUnfairnessSql.Cli.Output;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>One of dpfair's commands.</summary>
internal abstract class DpfairCommand(string name, string description, string examples) : Command(name, description)
{
    public string Examples { get; } = examples;

    public abstract ExitCode Run(ParseResult parsed, Terminal terminal);

    protected void AddAll(params IEnumerable<Option> options)
    {
        foreach (Option option in options)
        {
            Options.Add(option);
        }
    }
}

/// <summary>Short ways to declare an option.</summary>
internal static class Declare
{
    public static Option<T> Option<T>(string name, string placeholder, string description) => new(name) { HelpName = placeholder, Description = description };

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description, Arity = ArgumentArity.Zero };

    /// <summary>Takes <c>inf</c>, as SQL does, and a decimal point in every culture.</summary>
    public static Option<double?> Number(string name, string placeholder, string description, bool required = false) => new(name)
    {
        HelpName = placeholder,
        Description = description,
        Required = required,
        CustomParser = result =>
        {
            double? number = NumberText.ParseOrNull(result.Tokens[0].Value);
            if (number is null)
            {
                result.AddError($"{name}: '{result.Tokens[0].Value}' is not a number.");
            }

            return number;
        },
    };

    /// <summary>Splits NAME=VALUE. The text is not echoed, since it may be a URL with a password.</summary>
    public static (string Name, string Value) Pair(string text, Option option) =>
        text.Split('=', 2) is [{ Length: > 0 } name, { Length: > 0 } value] && !name.Contains("://")
            ? (name, value)
            : throw UnfairnessException.InArgument(option.Name, $"write it as {option.HelpName}");
}
