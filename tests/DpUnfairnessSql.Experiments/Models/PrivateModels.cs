using DuckDB.NET.Data;
using MathNet.Numerics.Statistics;

namespace DpUnfairnessSql.Experiments.Models;

/// <summary>The paper's comparison with privately trained models, beside ours.</summary>
internal static class PrivateModels
{
    public static void Write(DuckDBConnection db, ResultsPage page)
    {
        page.Section("Privately trained models", $"""
            The paper trains private models on Adult, and compares their parity gaps with the measures of the data.
            Our figures are means over {Trials.Seeds} seeds on held-out rows, ± their standard deviation. In the
            files, *Positive* is the share predicted `>50K` or `Male`, and *One class* counts the runs that gave every
            row the same class.
            """);
        var trials = new Trials(db);
        Comparison[] onIncome = Predictions(page, trials, Published.Income, model => model.OnIncome);
        Comparison[] onSex = Predictions(page, trials, Published.Sex, model => model.OnSex);
        Crossed(page, trials);
        DataItself(db, page);
        Findings.Write(db, page, onIncome, onSex);
        Method.Write(page);
    }

    private static Comparison[] Predictions(
        ResultsPage page, Trials trials, Question question, Func<Model, Score> paperScore)
    {
        page.Paragraph($"**Predicting {question.Target}, by {question.Group}**");
        Trial[] Run(Trainer trainer) => trials.Run(trainer, question.Target, question.Group);

        Comparison[] models =
            [.. Published.Models.Select(model => new Comparison(model, paperScore(model), Run(model.Trainer)))];
        page.Csv(
            $"models-{question.Target}",
            ["Model", "Accuracy", "Paper's accuracy", "parity_gap", "Paper's gap", "Positive", "One class"],
            [
                Row("Always the majority", Run(Trainers.Majority), paper: null),
                .. models.Select(row => Row(row.Model.Name, row.Trials, row.Paper)),
                Row("The true labels", Run(Trainers.Truth), paper: null),
            ]);
        return models;
    }

    private static object[] Row(string name, Trial[] trials, Score paper) =>
    [
        name,
        Spread(trials.Select(trial => trial.Accuracy), "0.0%"),
        $"{paper?.Accuracy:0.00%}",
        Spread(trials.Select(trial => trial.Gap), "F3"),
        $"{paper?.Gap:F3}",
        $"{trials.Average(trial => trial.PositiveShare):0.0%}",
        trials.Count(trial => trial.PredictsOneClass),
    ];

    private static string Spread(IEnumerable<double> values, string format)
    {
        var (mean, deviation) = values.MeanStandardDeviation();
        return $"{mean.ToString(format, null)} ± {deviation.ToString(format, null)}";
    }

    private static void Crossed(ResultsPage page, Trials trials)
    {
        var forest = Published.Models.Last(model => model.IsForest);
        Trial[] crossed = trials.Run(forest.Trainer, target: "income", group: "race");
        string gap = Spread(crossed.Select(trial => trial.Gap), "F3");
        page.Paragraph(
            $"The paper also judges its largest income forest on `race ~ sex`, and gets {Published.CrossedGap}. " +
            $"We read that as the gap\nin predicted income between races, which for ours is {gap}.");
    }

    private static void DataItself(DuckDBConnection db, ResultsPage page)
    {
        page.Paragraph("All of Adult, with no model, has these values. The paper's are in brackets.");
        object[] RowOf(Question question)
        {
            double Exact(string measure) => db.Exact("adult", question.Criterion, measure).Value;
            return
            [
                question.Criterion,
                $"{Exact("tvd"):F4} ({question.Tvd})",
                $"{Exact("repair"):N0} ({question.Repair:N0})",
                $"{Exact("topk"):F3} ({question.TopK})",
                $"{db.ExactParityGap("adult", question.Criterion, question.Positive):F3}",
            ];
        }

        page.Table(
            ["Criterion", "tvd", "repair", "topk", "`parity_gap`"],
            [RowOf(Published.Income), RowOf(Published.Sex)]);
    }
}
