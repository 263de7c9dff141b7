using DpUnfairnessSql.Budget;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Releases;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Experiments;

/// <summary>The error of real releases, against the error that the paper states.</summary>
internal static class Accuracy
{
    private const int Releases = 20_000;

    private static readonly double[] Epsilons = [0.1, 0.3, 1, 3, 10];
    private static readonly string[] MeasureNames = ["tvd", "topk", "repair"];

    public static void Write(DuckDBConnection db, ResultsPage page)
    {
        page.Section("Error against epsilon", $"""
            These are the mean errors of {Releases:N0} releases by the default methods, beside those that the paper
            states. Without `favorable`, the default repair has twice the sensitivity of the paper's MaxSAT, and so
            twice its error.
            """);
        foreach (var (table, criterion) in new[] { Paper.Criteria[1], Paper.Criteria[6] })
        {
            Error[] errors = [.. ErrorsOf(db, table, criterion)];
            var curves = errors.GroupBy(error => error.Measure).SelectMany(CurvesOf);
            var atOne = errors.Where(error => error.Epsilon == 1);
            var ratios = atOne.Select(error => $"{error.Stated / error.Ours:G3} for {error.Measure}");

            page.Paragraph(
                $"**{table}, `{criterion}`.** " +
                $"At epsilon 1, the paper's error over ours is {string.Join(", ", ratios)}.");
            page.Csv(
                $"error-{table}",
                ["Measure", "Epsilon", "Our error", "Paper's stated error", "Paper's over ours"],
                errors.Select(error => error.Cells));
            page.Chart(
                $"error-{table}", "epsilon", "error over the exact value", logarithmic: true, curves);
        }
    }

    private static IEnumerable<Error> ErrorsOf(DuckDBConnection db, string table, Criterion criterion)
    {
        var counts = db.Counts(table, criterion);
        foreach (string measure in MeasureNames)
        {
            var exact = db.Exact(table, criterion, measure);
            foreach (double epsilon in Epsilons)
            {
                var values = NoisyValues(table, criterion, measure, epsilon, counts);
                double ours = values.Average(value => Math.Abs(value - exact.Value));
                double stated = Paper.StatedError(measure, criterion, exact.RowCount, epsilon);
                yield return new(measure, epsilon, exact.Value, ours, stated);
            }
        }
    }

    private static IEnumerable<double> NoisyValues(
        string table, Criterion criterion, string measure, double epsilon, CellList counts)
    {
        var request = RawCounts.RequestFor(table, criterion, measure, epsilon);
        var path = new ReleasePath(new MemoryBudget());
        for (int release = 0; release < Releases; release++)
        {
            var result = (MeasureResult)path.Release(request, _ => [counts], default)[0];
            yield return result.Value;
        }
    }

    private static Curve[] CurvesOf(IGrouping<string, Error> errors)
    {
        var ours = errors.Select(error => (error.Epsilon, error.Ours / error.Exact));
        var stated = errors.Select(error => (error.Epsilon, error.Stated / error.Exact));
        return [new(errors.Key, ours), new($"{errors.Key}, paper", stated)];
    }

    private sealed record Error(
        string Measure, double Epsilon, double Exact, double Ours, double Stated)
    {
        public object[] Cells => [Measure, Epsilon, Ours, Stated, Stated / Ours];
    }
}
