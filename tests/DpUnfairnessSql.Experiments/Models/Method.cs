using static DpUnfairnessSql.Experiments.Models.Trainers;

namespace DpUnfairnessSql.Experiments.Models;

/// <summary>The page's account of training and privacy, from the settings that the trainers use.</summary>
internal static class Method
{
    public static void Write(ResultsPage page)
    {
        var (schedule, noise, _, _) = Descent;
        double spent = Math.Ceiling(schedule.Epsilon(noise, Delta) * 100) / 100;
        page.Section("Training", $"""
            Each seed holds out a random fifth of the rows, and a model learns from the rest, with all other columns
            as features. The paper's table names no budget, split, tree depth or optimizer, so figures may differ for
            those reasons alone. Epsilon {Epsilon} and the width of {Width} come from its opening example, and the
            rest is ours.

            - **Forests** have trees of depth {Depth}, split at random, with noisy counts in their leaves, at epsilon
              {Epsilon}. That depth was the most accurate of 5, 8, 10 and 12 on Adult.
            - **Networks** have 1 to 3 hidden layers of {Width} units, and take {schedule.Steps} untuned steps of
              DP-SGD, at epsilon {spent} and delta {Delta:0e0}.

            These epsilons protect an added row, so they are not on the scale of this library's plain calls. The
            settings, the text columns' labels and the numeric columns' ranges are taken as public.

            **This page is not a private release.** The budget is for one model, and many are trained on the same
            rows. The choice of depth is not charged, the noise is seeded, and the held-out rows are measured exactly.
            """);
    }
}
