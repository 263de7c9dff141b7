using System.Text.Json.Nodes;

namespace DpUnfairnessSql.Cli.Output;

/// <summary>
/// What changes when the Python module runs the program: each message is a line of JSON that names options as
/// keywords, and a JSON result states its types. The two ship together, so this is no public format.
/// </summary>
internal static class PythonCaller
{
    public static bool IsCalling { get; } = Environment.GetEnvironmentVariable("DPFAIR_CALLER") == "python";

    public static Notation Adapted(Notation notation) =>
        IsCalling && notation == Notation.CommandLine ? Notation.Python : notation;

    public static string KeywordOf(string option) =>
        option == "--bin" ? "bins" : option.TrimStart('-').Replace('-', '_');

    /// <summary>One line for standard error.</summary>
    /// <param name="kind">A severity or a verdict.</param>
    /// <param name="text">The message.</param>
    /// <param name="problem">Its parts, where it has them.</param>
    public static string Message(string kind, string text, Problem? problem = null) => new JsonObject
    {
        ["kind"] = kind,
        ["text"] = text,
        ["argument"] = problem?.Argument,
        ["column"] = problem?.Column,
    }.ToJsonString();
}
