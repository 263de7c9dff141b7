using System.Text.Encodings.Web;
using System.Text.Json;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Report.Charts;
using static DpUnfairnessSql.Policies.Report.Markup;

namespace DpUnfairnessSql.Policies.Report.History;

/// <summary>A ledger's checks over time, under its budget. It shows no refusal, since one may quote the rows.</summary>
internal static class HistoryPage
{
    private const int ListedRuns = 5;

    private const string HowToRead =
        "Each mark is one run: its shape is the verdict, its bar is the interval, and the dashed line is the " +
        "threshold. Inconclusive and quiet are not passes. Runs differ by their noise too, so a change that stays " +
        "within the bars may be no change at all. Times are in UTC.";

    private static readonly string[] ShownArguments = ["favorable", "adverse", "filter", "monitor"];

    private static readonly JsonSerializerOptions Readable =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Html(BudgetLedger ledger, IReadOnlyList<StoredCall> calls)
    {
        (DateTime When, double Left)[] steps = [.. EpsilonLeft(ledger)];
        DateTime[] times = [.. steps.Select(step => step.When), .. calls.Select(call => call.Stored.When)];
        var charts = new TimeCharts(times.Min(), times.Max());
        CheckSeries[] checks = [.. CheckSeries.Of(calls)];
        var titles = new UniqueNames([]);
        string[] body =
        [
            Note($"Drawn on {DateTime.UtcNow:yyyy-MM-dd HH:mm} UTC from stored results, at no cost to the budget."),
            calls.Any(call => call.IsExact) ? Warning(CheckWords.NotPrivate) : "",
            BudgetSection(ledger.Status(), [.. steps.Where(step => double.IsFinite(step.Left))], charts),
            Note(checks.Length > 0 ? HowToRead : "The ledger holds no result of a gate or a check."),
            .. checks.Select(check => SectionOf(check, titles.Claim(check.Title), charts)),
        ];
        return Page("Fairness checks over time", body);
    }

    /// <summary>What remained after each charge, and after each setting of the cap.</summary>
    public static IEnumerable<(DateTime When, double Left)> EpsilonLeft(BudgetLedger ledger)
    {
        var caps = ledger.BudgetHistory().Select(entry => (Entry: entry, IsCap: true));
        var charges = ledger.Charges().Select(entry => (Entry: entry, IsCap: false));
        double cap = 0;
        double spent = 0;
        foreach ((LedgerEntry entry, bool isCap) in caps.Concat(charges).OrderBy(each => each.Entry.When))
        {
            cap = isCap ? entry.Epsilon : cap;
            spent += isCap ? 0 : entry.Epsilon;
            yield return (entry.When, Math.Max(0, cap - spent));
        }
    }

    private static string BudgetSection(BudgetStatus now, (DateTime, double)[] steps, TimeCharts charts)
    {
        string left = $"The budget has {CheckWords.Amounts(now.EpsilonRemaining, now.DeltaRemaining)} left, " +
            $"of {CheckWords.Amounts(now.EpsilonTotal, now.DeltaTotal)}.";
        string chart = steps.Length > 0 ? charts.Budget(steps) : "";
        return $"<section>{Tag("p", left, "privacy")}{chart}</section>";
    }

    private static string SectionOf(CheckSeries check, string title, TimeCharts charts)
    {
        string[] headings = ["when", "source", "verdict", "value", "threshold"];
        string tally = Tally(check);
        string quantity = (check.Runs.LastOrDefault(run => FigureOf(run) is not null) ?? check.Latest).Quantity;
        string[] parts =
        [
            Tag("h2", title),
            Tag("p", tally),
            Note(Terms(check)),
            charts.Figures([.. check.Runs.Select(PointOf)], quantity, $"{title} over time. {tally}"),
            check.Runs.Count > ListedRuns ? Note($"The latest {ListedRuns} runs:") : "",
            Table(new(headings, [.. check.Runs.TakeLast(ListedRuns).Select(Row)], [0, 1])),
        ];
        return $"<section>{string.Concat(parts)}</section>";
    }

    private static string Tally(CheckSeries check)
    {
        IEnumerable<string> counts =
            check.Runs.CountBy(run => run.Verdict ?? "").Select(count => $"{count.Value} {count.Key}");
        string runs = check.Runs.Count == 1 ? "1 run" : $"{check.Runs.Count} runs";
        string latest = $"{check.Latest.Verdict}, on {check.Latest.When:yyyy-MM-dd}";
        return $"Latest: {latest}. {runs}: {string.Join(", ", counts)}.";
    }

    private static string Terms(CheckSeries check)
    {
        IEnumerable<string> arguments =
            from argument in check.Latest.Call.Arguments
            where argument.Value is not null && ShownArguments.Contains(argument.Key)
            select $"; {argument.Key} {JsonSerializer.Serialize(argument.Value, Readable)}";
        string margin = check.Runs.Any(run => run.IsMargin) ? " Its margin is drawn, which is fair above 0." : "";
        return $"{check.Latest.Measure} of {check.Latest.Criterion}{string.Concat(arguments)}.{margin}";
    }

    private static Interval? FigureOf(StoredFigure run) => run is { Value: null, Low: null, High: null }
        ? null
        : new(run.Value ?? double.NaN, run.Low ?? double.NaN, run.High ?? double.NaN);

    private static TimePoint PointOf(StoredFigure run)
    {
        Verdict verdict = Enum.TryParse(run.Verdict, ignoreCase: true, out Verdict known) ? known : default;
        return new(run.When, FigureOf(run), run.Threshold ?? double.NaN, verdict, run.Verdict);
    }

    private static Entry[] Row(StoredFigure run) =>
    [
        $"{run.When:yyyy-MM-dd HH:mm}",
        run.Call.Stored.Source,
        run.Verdict ?? "",
        FigureOf(run)?.AsNumber(run.Threshold ?? double.NaN) ?? "",
        run.Threshold?.ToText() ?? "",
    ];
}
