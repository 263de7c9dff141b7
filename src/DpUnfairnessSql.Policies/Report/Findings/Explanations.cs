using DpUnfairnessSql.Policies.Auditing;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>The plain words for measures and their cost, on the terminal and on the page.</summary>
internal static class Explanations
{
    public const string WeighsBySize = "The measures weigh groups by size, so they can miss a small group.";

    public const string Exact =
        "These figures are exact and NOT private: together with what else is known, they can reveal people.";

    public static string NameOf(string measure) => measure switch
    {
        "tvd" => "total variation distance",
        "repair" => "repair size",
        "topk" => "top-k contribution",
        "mi" => "mutual information",
        _ => measure.Replace('_', ' '),
    };

    public static string Interval(MeasureOptions options) =>
        $"{(options.Confidence ?? ArgumentDefaults.Confidence) * 100:0.####}% interval";

    public static bool HasUnbinnedAmount(MeasureOptions options, Criterion criterion) =>
        options.MaxValue is not null && options.Bins?.Keys.Contains(criterion.Outcome[0], Names.Comparer) is not true;

    /// <summary>How to read each measure of the audit, once.</summary>
    public static IEnumerable<(string Measure, string HowToRead)> Readings(Audit audit)
    {
        MeasureOptions options = audit.Call.Options;
        string inflated = audit.Criteria.Any(criterion => HasUnbinnedAmount(options, criterion))
            ? " It counts each amount as another outcome, so chance inflates it."
            : "";
        return audit.Measures.DistinctBy(row => row.Measure)
            .Select(row => (row.Measure, HowToRead(row, audit.Criteria, options) + inflated));
    }

    public static string Spending(Audit audit)
    {
        if (!audit.IsPrivate)
        {
            return Exact;
        }

        if (audit.ReadsSnapshot)
        {
            return "Read from a snapshot, so nothing was spent. Each interval covers its noise, not sampling error.";
        }

        string cost = $"epsilon {audit.Call.Epsilon.ToText()}";
        if (audit.Delta > 0)
        {
            cost += $" and delta {audit.Delta.ToText().ToLowerInvariant()}";
        }

        string covered = audit.CoversSampling ? "that noise and sampling error" : "that noise, not sampling error";
        bool paidForChance = audit.AgainstChance.Count > 0 && !audit.CoversSampling;
        string chance = paidForChance ? " Part of it went to telling a difference from chance." : "";
        string shared = audit.Snapshot is null ? "" : " All the figures come from one snapshot of noisy counts.";
        return $"Spent {cost}.{chance}{shared} The values carry random noise, and each interval covers {covered}.";
    }

    public static string Remaining(BudgetStatus budget)
    {
        if (!double.IsFinite(budget.EpsilonTotal))
        {
            return "No budget caps this spending, and each run spends more; --ledger keeps count.";
        }

        return $"Of a budget of epsilon {budget.EpsilonTotal.Brief()}, {budget.EpsilonRemaining.Brief()} remains.";
    }

    public static string HowToRead(MeasureResult row, IReadOnlyList<Criterion> criteria, MeasureOptions options)
    {
        string Either(Func<Criterion, IReadOnlyList<string>> role)
        {
            // Commas keep "sex, or sex and race" from running together.
            string separator = criteria.Any(criterion => role(criterion).Count > 1) ? ", or " : " or ";
            return string.Join(separator, criteria.Select(role).Select(Prose.Columns).Distinct());
        }

        string groups = Either(criterion => criterion.Protected);
        string outcome = Either(criterion => criterion.Outcome);
        string unit = Population.Unit(options);
        string tvd = $"How much {outcome} differs by {groups}, from 0 (not at all) to 2.";
        return (row.Measure, row.Method) switch
        {
            ("tvd", _) when row.Chance is not null =>
                $"{tvd} Chance is what a fair process would give these rows, " +
                "and the interval is for the process, so it may leave out the value.",
            ("tvd", _) =>
                $"{tvd} For two equal groups, rates 10 points apart give 0.005, and 20 points give 0.02.",
            ("repair", "proportional" or "margin") =>
                $"About how many {unit} would have to be added or removed for {outcome} not to differ by {groups}.",
            ("repair", _) =>
                $"A solver's count of rows to change, for {groups} and {outcome}. " +
                "It can be large for a fair table, or zero for an unfair one.",
            ("topk", "cells" or "margin") =>
                $"How far the most uneven counts of {outcome} by {groups} are from even ones, added up, " +
                $"as a share of all {unit}. 0 is even.",
            ("topk", _) =>
                $"How uneven {outcome} is by {groups} for the most affected rows, added up. " +
                "0 is even, and it grows with k.",
            _ => $"How much {groups} tells about {outcome}, in nats. 0 is nothing.",
        };
    }
}
