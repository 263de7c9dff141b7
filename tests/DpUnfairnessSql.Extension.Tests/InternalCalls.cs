namespace DpUnfairnessSql.Extension.Tests;

/// <summary>Every use that these tests make of the dpfair_* functions behind the macros.</summary>
internal static class InternalCalls
{
    private const string UnfairCounts = """
        [
            {tally: 0, stratum: 0, protected: 0, outcome: 0, people: 900, segment: 0},
            {tally: 0, stratum: 0, protected: 1, outcome: 1, people: 100, segment: 0}
        ]
        """;

    /// <summary>Calls with arguments that no macro would pass.</summary>
    public static TheoryData<string> Malformed =>
    [
        "SELECT dpfair_release_gate('', '{', NULL)",
        "SELECT dpfair_plan(1)",
    ];

    /// <summary>Each call into the extension that a measure makes, on counts that are already there.</summary>
    public static string OfAMeasure { get; } = $$$"""
        SELECT
            dpfair_plan({
                function: 'tvd_unfairness', source: 't', protected: ['p'], outcome: 'o',
                epsilon: 0.5, bins: {p: [1, 2]}
            }),
            dpfair_column(['p', 'o'], ['p', 'protected', 't']),
            dpfair_release_measure('', {{{Arguments("tvd_unfairness")}}}, {{{UnfairCounts}}}),
            dpfair_budget()
        """;

    /// <summary>A release that raises with the verdict fail.</summary>
    public static string OfAFailingAssertion { get; } =
        $"SELECT dpfair_release_gate('', {Arguments("assert_fair")}, {UnfairCounts})";

    private static string Arguments(string function) => $$"""
        '{
            "function": "{{function}}", "source": "t", "protected": "p", "outcome": "o",
            "epsilon": "50", "threshold": "0"
        }'
        """;
}
