using System.Text.Json;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Policies.Report.History;

/// <summary>The runs of one check in one segment, oldest first.</summary>
internal sealed record CheckSeries(IReadOnlyList<StoredFigure> Runs)
{
    // These may change from run to run of one check. Any other argument, such as a filter, makes another check.
    private static readonly string[] Incidental =
        ["source", "function", "epsilon", "delta", "threshold", "confidence", "timeout", "once", "explain", "strict"];

    public StoredFigure Latest => Runs[^1];

    public string Title => Latest.Segment is null ? Latest.Check : $"{Latest.Check}, in {Latest.Segment}";

    public static IEnumerable<CheckSeries> Of(IEnumerable<StoredCall> calls) => calls
        .SelectMany(call => call.Figures())
        .Where(figure => figure.Verdict is not null)
        .GroupBy(Identity)
        .Select(runs => new CheckSeries([.. runs.OrderBy(run => run.When)]));

    private static string Identity(StoredFigure run)
    {
        // A named check may read a new file each month.
        string? source = run.Call.Stored.Name is null ? run.Call.Stored.Source : null;
        IEnumerable<string> terms =
            from argument in run.Call.Arguments
            where argument.Value is not null && !Incidental.Contains(argument.Key)
            select $"{argument.Key}={JsonSerializer.Serialize(argument.Value)}";
        string?[] parts = [run.Check, source, run.Criterion, run.Measure, run.Segment];
        return JsonSerializer.Serialize(parts.Concat(terms.Order(StringComparer.Ordinal)));
    }
}
