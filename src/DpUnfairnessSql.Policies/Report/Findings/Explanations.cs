using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>The plain words that go with an audit, on the terminal and on the page.</summary>
internal static class Explanations
{
    /// <summary>How to read each measure of the audit, once.</summary>
    public static IEnumerable<(string Measure, string HowToRead)> Readings(Audit audit)
    {
        IEnumerable<MeasureResult> firstOfEach = audit.Measures.DistinctBy(row => row.Measure);
        return firstOfEach.Select(row => (row.Measure, HowToRead(row, audit)));
    }

    public static string Claim(Criterion criterion) =>
        $"“{criterion}” asks whether {Labels.Columns(criterion.Outcome)} differs by " +
        $"{Labels.Columns(criterion.Protected)}{AmongEquals(criterion)}.";

    public static string AmongEquals(Criterion criterion) =>
        criterion.Admissible.Count == 0 ? "" : $" among people with the same {Labels.Columns(criterion.Admissible)}";

    public static string Interval(Audit audit) => $"{audit.Confidence * 100:0.####}% interval";

    public static string Spending(Audit audit)
    {
        if (!audit.IsPrivate)
        {
            string why = audit.ReadsSnapshot ? "The snapshot has no noise" : "Epsilon is infinite";
            return $"{why}: these values are exact and NOT private. Do not publish them.";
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

        string total = Printable.Rounded(budget.EpsilonTotal);
        string remaining = Printable.Rounded(budget.EpsilonRemaining);
        return $"Of a budget of epsilon {total}, {remaining} remains.";
    }

    private static string HowToRead(MeasureResult row, Audit audit)
    {
        string Either(Func<Criterion, IReadOnlyList<string>> role)
        {
            // Commas keep "sex, or sex and race" from running together.
            string separator = audit.Criteria.Any(criterion => role(criterion).Count > 1) ? ", or " : " or ";
            return string.Join(separator, audit.Criteria.Select(role).Select(Labels.Columns).Distinct());
        }

        string groups = Either(criterion => criterion.Protected);
        string outcome = Either(criterion => criterion.Outcome);
        string unit = Population.Unit(audit);
        string tvd = $"Total variation distance: how much {outcome} differs by {groups}, from 0 (not at all) to 2.";
        return (row.Measure, row.Method) switch
        {
            ("tvd", _) when row.Chance is not null =>
                $"{tvd} Chance is what a fair process would give these rows, " +
                "and the interval is for the process, so it may leave out the value.",
            ("tvd", _) =>
                $"{tvd} For two equal groups, rates 10 points apart give 0.005, and 20 points give 0.02.",
            ("repair", "proportional") =>
                $"About how many {unit} would have to be added or removed for {outcome} not to differ by {groups}.",
            ("repair", _) =>
                $"The paper's MaxSAT count of rows to change, for {groups} and {outcome}. " +
                "It can be large for a fair table, or zero for an unfair one.",
            ("topk", "cells") =>
                $"How far the most uneven counts of {outcome} by {groups} are from even ones, added up, " +
                $"as a share of all {unit}. 0 is even.",
            ("topk", _) =>
                $"How uneven {outcome} is by {groups} for the most affected rows, added up. " +
                "0 is even, and it grows with k.",
            _ => $"Mutual information: how much {groups} tells about {outcome}, in nats. 0 is nothing.",
        };
    }
}
