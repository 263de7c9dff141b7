using DpUnfairnessSql.Files.Scripts;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>Finds the one <c>time_zone</c> of a script's calls, which its files are read in.</summary>
internal static class ScriptZone
{
    public const string Utc = "UTC";

    private const string Argument = Zone.ArgumentName;

    /// <summary>Null if the calls differ, or if one computes its zone.</summary>
    public static string? Of(SqlScript script, string byDefault)
    {
        string? NameIn(SqlCall call) => call.Arguments.Contains(Argument) ? call.TextOf(Argument) : byDefault;

        string?[] zones = [.. script.Calls.Select(NameIn).DefaultIfEmpty(byDefault).Select(Checked).Distinct()];
        bool mayHaveAnother = script.IsValid && script.MayHide(Argument);
        return zones is [string only] && !mayHaveAnother ? only : null;
    }

    private static string? Checked(string? name) => name is null ? null : Zone.Named(name).Name;
}
