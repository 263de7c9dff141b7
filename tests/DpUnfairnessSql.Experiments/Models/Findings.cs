using DuckDB.NET.Data;
using MathNet.Numerics.Statistics;

namespace DpUnfairnessSql.Experiments.Models;

/// <summary>The paper's results, each judged from this run's figures.</summary>
internal static class Findings
{
    private static readonly string[] Measures = ["tvd", "repair", "topk"];

    public static void Write(DuckDBConnection db, ResultsPage page, Comparison[] onIncome, Comparison[] onSex)
    {
        Comparison[] all = [.. onIncome, .. onSex];
        Comparison[] forests = [.. all.Where(row => row.Model.IsForest)];
        Comparison[] networks = [.. all.Where(row => !row.Model.IsForest)];
        page.Section("What agrees with the paper", """
            A figure of the paper's is *near* ours if it is within two of our standard deviations.
            """);
        page.Table(
            ["In the paper", "Agrees", "Here"],
            [
                DataRanking(db),
                ModelRanking(onIncome, onSex),
                ForestsLookFairer(onIncome),
                GapGrowsWithDepth(onIncome),
                Near("The forests' gaps", forests, paper => paper.Gap, trial => trial.Gap),
                Near("The forests' accuracies", forests, paper => paper.Accuracy, trial => trial.Accuracy),
                Near("The networks' gaps", networks, paper => paper.Gap, trial => trial.Gap),
                Near("The networks' accuracies", networks, paper => paper.Accuracy, trial => trial.Accuracy),
            ]);

        double GapOf(Question question) => db.ExactParityGap("adult", question.Criterion, question.Positive);
        double gapRatio = GapOf(Published.Income) / GapOf(Published.Sex);
        double mostPositive = onIncome.Where(row => row.Model.IsForest).Max(row => row.PositiveShare);
        page.Paragraph($"""
            A forest's small gap on income is no sign of fairness. On average, no size predicts `>50K` for more
            than {mostPositive:0.0%} of people, and a gap between small rates is small.

            Nor is a model wrong to find a large gap on `race ~ sex`: in the data, the gap on `sex ~ income` is
            only {gapRatio:F2} times as large. tvd, repair and top-k weigh each group by its size, and most people
            in Adult are of one race. A [parity gap](../concepts/measures.md#group-rates) gives a small group
            the same say as a large one.
            """);
    }

    private static object[] DataRanking(DuckDBConnection db)
    {
        double Exact(Question question, string measure) => db.Exact("adult", question.Criterion, measure).Value;
        double[] ratios = [.. Measures.Select(name => Exact(Published.Income, name) / Exact(Published.Sex, name))];
        return Row(
            "In the data, tvd, repair and top-k are larger for `sex ~ income` than for `race ~ sex`",
            ratios.All(ratio => ratio > 1),
            $"By factors of {Listed(ratios, "F1")}");
    }

    private static object[] ModelRanking(Comparison[] onIncome, Comparison[] onSex)
    {
        int reversed = onIncome.Zip(onSex).Count(pair => pair.Second.Gap > pair.First.Gap);
        return Row(
            "Every model's gap is larger for `race ~ sex`",
            reversed == onIncome.Length,
            $"{reversed} of {onIncome.Length}");
    }

    private static object[] ForestsLookFairer(Comparison[] onIncome)
    {
        double forest = onIncome.Where(row => row.Model.IsForest).Max(row => row.Gap);
        double network = onIncome.Where(row => !row.Model.IsForest).Min(row => row.Gap);
        return Row(
            "On income, every forest has a smaller gap than every network",
            forest < network,
            $"At most {forest:F3}, against at least {network:F3}");
    }

    private static object[] GapGrowsWithDepth(Comparison[] onIncome)
    {
        double[] gaps = [.. onIncome.Where(row => !row.Model.IsForest).Select(row => row.Gap)];
        bool grows = gaps.SequenceEqual(gaps.Order());
        return Row("On income, a deeper network has a larger gap", grows, Listed(gaps, "F3"));
    }

    private static object[] Near(string name, Comparison[] rows, Func<Score, double> paper, Func<Trial, double> ours)
    {
        double DeviationsAbovePaper(Comparison row)
        {
            var (mean, deviation) = row.Trials.Select(ours).MeanStandardDeviation();
            return (mean - paper(row.Paper)) / deviation;
        }

        double[] distances = [.. rows.Select(DeviationsAbovePaper)];
        int near = distances.Count(distance => Math.Abs(distance) <= 2);
        int higher = distances.Count(distance => distance > 2);
        int lower = rows.Length - near - higher;
        return Row(name, near == rows.Length, $"{near} near, {higher} higher, {lower} lower");
    }

    private static object[] Row(string finding, bool agrees, string ours) => [finding, agrees ? "Yes" : "**No**", ours];

    private static string Listed(double[] values, string format) =>
        string.Join(", ", values.Select(value => value.ToString(format, null)));
}
