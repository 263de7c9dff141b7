using DpUnfairnessSql.Mechanisms.Gate;

namespace DpUnfairnessSql.Mechanisms.Margin;

/// <summary>A margin's or a monitor's verdict in words, from its release and its arguments alone.</summary>
internal static class MarginWords
{
    public static string Of(GateResult result) => result.Verdict switch
    {
        Verdict.Pass => $"{Within(result)} {Rule(result)}",
        Verdict.Fail => $"{Outside(result)} {Rule(result)}",
        _ => $"{Unsure(result)} {(result.HasNoise ? "Try more epsilon or more rows." : "")}".TrimEnd(),
    };

    public static string OfMonitorsPass(GateResult result, long run) =>
        $"{Within(result)} {Rule(result)} {Cost(run)}";

    public static string OfQuiet(long run, double people) =>
        $"The monitor found no clear unfairness. That is not a pass: about {Math.Round(people).ToText()} people " +
        $"could be wronged without an alarm. {Cost(run)}";

    public static string OfMonitorsEnd(GateResult result, long run)
    {
        string finding = result.Verdict == Verdict.Fail ? Outside(result) : "This run could not confirm a pass.";
        return $"{finding} {Rule(result)} The monitor ended on its run {run.ToText()}, and the next run pays again.";
    }

    private static string Cost(long run) =>
        run == 1 ? "This run paid for the monitor." : $"This is the monitor's run {run.ToText()}, and was free.";

    private static string Within(GateResult result) => result.MinPeople is long size
        ? $"Every group of {size.ToText()} or more is within the rule."
        : "The table is within the rule, though this measure can miss a small group.";

    private static string Outside(GateResult result) => result.MinPeople is long size
        ? $"Some group of {size.ToText()} or more is treated worse than the rule allows. A margin does not say which."
        : "The table is outside the rule.";

    private static string Unsure(GateResult result) =>
        "The table is too close to the rule's limit to tell, or has too little to compare. A pass needs both " +
        $"outcomes, and most people in groups of {result.MinPeople} or more.";

    private static string Rule(GateResult result) =>
        $"The rule is that {result.Measure} is {VerdictWords.Requirement(result)}.";
}
