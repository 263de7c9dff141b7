using DpUnfairnessSql.Files;

namespace DpUnfairnessSql.Policies.Examining;

/// <summary>Signs that many amounts do not count as they are. Few amounts repeat, so they have no census.</summary>
internal static class AmountRules
{
    private const int ManyPercent = 5;

    private static Mention Cap => new("max_value");

    public static IEnumerable<Sign> Of(Database database, string source, CountPlan plan)
    {
        if (plan.AmountColumn is not string column)
        {
            yield break;
        }

        object?[] shares = database.Rows(new CensusSql(SqlText.Table(source), plan).OfAmounts(column))[0];
        bool AreMany(int place) => shares[place] is double share && 100 * share > ManyPercent;

        if (AreMany(0))
        {
            yield return new(
                ProblemCode.UnfitColumn,
                column,
                $"over {ManyPercent}% of the amounts in '{column}' are above {Cap}, and are cut to it, " +
                $"which hides any gap at the top",
                $"Raise {Cap} to about the largest amount that is possible");
        }

        if (AreMany(1))
        {
            yield return new(
                ProblemCode.UnfitColumn,
                column,
                $"over {ManyPercent}% of the amounts in '{column}' are negative, and count as 0",
                $"If they stand for unknown amounts, make them empty. Otherwise shift the column to start at 0");
        }

        if (AreMany(2))
        {
            yield return new(
                ProblemCode.MissingValues,
                column,
                $"'{column}' is missing in over {ManyPercent}% of the rows, which are in no group's mean",
                $"If a missing amount means none, write 0 in the source");
        }
    }
}
