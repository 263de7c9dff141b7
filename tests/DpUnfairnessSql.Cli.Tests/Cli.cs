using System.Diagnostics;
using System.Text.Json;
using DpUnfairnessSql.Cli.Output;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>Runs dpfair in this process, or as a process of its own where that is the point.</summary>
internal static class Cli
{
    public const string MainQuery = "SELECT * FROM tvd_unfairness('adult', 'sex', 'income', NULL, 1.0)";

    public static string Dll { get; } = typeof(Dpfair).Assembly.Location;

    public static Outcome Run(params string[] arguments)
    {
        var (output, errors) = (new StringWriter(), new StringWriter());
        var code = Dpfair.Run(arguments, new Terminal(TextReader.Null, output, errors, isInteractive: false, CancellationToken.None));
        return new((int)code, output.ToString(), errors.ToString());
    }

    public static Process Start(string[] arguments, params (string, string)[] environment) =>
        Child.Start(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [Dll, .. arguments], environment);

    public static Outcome Succeeded(this Outcome outcome)
    {
        Assert.True(outcome.ExitCode == 0, $"exit code {outcome.ExitCode}: {outcome.Errors}");
        return outcome;
    }

    public static void Refused(this Outcome outcome, int exitCode, params string[] mentions)
    {
        Assert.True(outcome.ExitCode == exitCode, $"exit code {outcome.ExitCode}: {outcome.Errors}");
        Assert.Empty(outcome.Output);
        Assert.All(mentions, mention => Assert.True(outcome.Errors.Contains(mention), $"'{mention}' is not in: {outcome.Errors}"));
    }

    public static JsonElement[] Json(params string[] arguments) => JsonSerializer.Deserialize<JsonElement[]>(Run([.. arguments, "--format", "json"]).Succeeded().Output);

    public static double Number(this JsonElement row, string name) => row.GetProperty(name).GetDouble();
}
