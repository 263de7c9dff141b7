using DpUnfairnessSql.Mechanisms.Gate;

namespace DpUnfairnessSql.Policies.Output;

/// <summary>What a verdict was read from: a value against its threshold, or a margin against 0.</summary>
internal sealed record ShownFigure(string Name, double Value, double Low, double High, double Line, string Requirement)
{
    public string Interval => $"{Text(Low)} to {Text(High)}";

    public string Sentence => $"{Name} is {Text(Value)} ({Interval}), and must be {Requirement}.";

    /// <summary>Null for a monitor that goes on, which releases nothing but its verdict.</summary>
    public static ShownFigure? Of(GateResult result) => result switch
    {
        { Margin: double margin, MarginLow: double low, MarginHigh: double high } =>
            new("margin", margin, low, high, Line: 0, "over 0"),
        { IsByMargin: true } => null,
        _ => new(
            result.Measure, result.Value, result.CiLow, result.CiHigh, result.Threshold,
            VerdictWords.Requirement(result)),
    };

    /// <summary>Those of a check's rows that have a figure.</summary>
    public static (GateResult Result, ShownFigure Figure)[] In(CheckResult check) =>
        [.. from result in check.Results let figure = Of(result) where figure is not null select (result, figure)];

    public string Text(double figure) => double.IsNaN(figure) ? "unknown" : figure.Beside(Line);
}
