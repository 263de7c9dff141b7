using System.CommandLine;
using DpUnfairnessSql.Cli.Output;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>One of dpfair's commands.</summary>
internal abstract class DpfairCommand(string name, string description, string examples)
    : Command(name, description)
{
    /// <summary>Command lines for --help. The first also stands in the help of dpfair itself.</summary>
    public IReadOnlyList<string> Examples { get; } = examples.Split('\n');

    public RunStage Stage { get; protected set; }

    public abstract ExitCode Run(ParseResult parsed, Terminal terminal);

    /// <summary>How the user wrote the options that an error may name.</summary>
    public virtual Notation NotationFor(UnfairnessException error, ParseResult parsed) => Notation.CommandLine;

    protected void AddAll(params IEnumerable<Option> options)
    {
        foreach (Option option in options)
        {
            Options.Add(option);
        }
    }
}
