using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Tests.Declarations;

/// <summary>Writes sql/macros.sql from the functions' declarations.</summary>
internal static class MacroScript
{
    private const int Width = 100;

    private const string Heading = """
        -- The public functions. Each hands its arguments to dpfair_plan, which checks them and writes the
        -- query that counts and releases, so the GROUP BY runs inside the caller's own query. A NULL named
        -- argument takes its default. The extension creates these same macros in its own catalog.
        --
        -- This file is written from the declarations in SqlFunctions: docs/architecture.md says how.

        """;

    public static string Text => string.Join('\n',
    [
        Heading,
        .. SqlFunctions.All.Select(MacroOf),
        MacroOf(ListingFunction.Budget),
        MacroOf(ListingFunction.Ledger),
        MacroOf(ListingFunction.Results),
    ]);

    public static string MacroOf(ListingFunction listing) => $"""
        CREATE OR REPLACE TEMP MACRO {listing.Name}() AS TABLE
        SELECT unnest(entry) FROM (SELECT unnest({listing.Scalar}()) AS entry);

        """;

    private static string MacroOf(SqlFunction function)
    {
        var positional = function.Positional.Select(parameter => parameter.Name);
        var named = function.Named.Select(parameter => $"{parameter.Name} := NULL");
        var fields = function.Positional.Concat(function.Named).Select(given => $"'{given.Name}': {given.Name}");
        return $$"""
            CREATE OR REPLACE TEMP MACRO {{function.Name}}(
            {{Wrap(positional)}},
            {{Wrap(named)}}
            ) AS TABLE FROM query(dpfair_plan({
                '{{Arguments.FunctionKey}}': '{{function.Name}}',
            {{Wrap(fields)}}
            }));

            """;
    }

    private static string Wrap(IEnumerable<string> items)
    {
        List<string> lines = [];
        foreach (string item in items)
        {
            if (lines.Count > 0 && $"{lines[^1]}, {item},".Length <= Width)
            {
                lines[^1] += $", {item}";
            }
            else
            {
                lines.Add($"    {item}");
            }
        }

        return string.Join(",\n", lines);
    }
}
