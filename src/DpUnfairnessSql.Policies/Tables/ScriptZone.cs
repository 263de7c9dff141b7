using System.Text.RegularExpressions;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>Finds the one <c>time_zone</c> of a script's calls, which its files are read in.</summary>
internal static partial class ScriptZone
{
    public const string Utc = "UTC";

    /// <summary>Null if the calls differ, or if one computes its zone.</summary>
    public static string? Of(string script, string byDefault)
    {
        string code = SqlScript.WithoutComments(script);
        string functions = string.Join('|', SqlFunctions.Names);
        int calls = Regex.Count(code, $@"\b({functions})""?\s*\(", RegexOptions.IgnoreCase);
        Group[] given = [.. Argument().Matches(code).Select(argument => argument.Groups["zone"])];
        if (calls == 0 || given.Length == 0)
        {
            return Checked(byDefault);
        }

        IEnumerable<string?> named = given.Select(zone => zone.Success ? Checked(zone.Value) : null);
        IEnumerable<string?> zones = given.Length < calls ? named.Append(Checked(byDefault)) : named;
        return zones.Distinct().ToArray() is [string only] ? only : null;
    }

    private static string Checked(string name) =>
        new MeasureOptions { TimeZone = name }.PlanFor([new Criterion(["a"], ["b"], [])]).TimeZone;

    [GeneratedRegex(""",\s*"?time_zone"?\s*(:=|=>)\s*('(?<zone>[^']*)'(?=\s*[,)]))?""", RegexOptions.IgnoreCase)]
    private static partial Regex Argument();
}
