using DpUnfairnessSql.Mechanisms.Rates;
using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>The finding where groups are compared: who is worse off, by how much, how surely, what next.</summary>
internal sealed class RateFinding(Comparison comparison)
{
    private const int MostNamed = 5;

    private readonly Audit _audit = comparison.Audit;
    private readonly RateWords _words = comparison.Words;
    private readonly string _line = comparison.Line.ToText();
    private readonly Criterion _criterion = comparison.Criterion;
    private readonly ILookup<Standing, GroupReading> _groups = comparison.Groups.ToLookup(group => group.Standing);

    private string Columns => Labels.Columns(_criterion.Protected);

    private GroupReading? Lowest =>
        comparison.Groups.FirstOrDefault(group => group is { HasRatio: true, Rated.Peer: not null });

    private bool LeavesPeopleOut => _groups.Contains(Standing.TooSmall)
        || _groups.Contains(Standing.Alone)
        || comparison.NotShown.Any(unseen => unseen.IsEvident);

    public static Finding Of(Comparison comparison) => new RateFinding(comparison).Write();

    private static string Count(int groups) => groups == 1 ? "1 group" : $"{groups:N0} groups";

    private static string OrLuck(GroupReading group) => group.MayBeLuck ? " (chance could explain it)" : "";

    private Finding Write() => Finding.From(Headline(), HowMuch(), HowSure(), LeftOut(), Next());

    private string Headline()
    {
        string question = $"gets {_words.MuchLess}{Explanations.AmongEquals(_criterion)}";
        return Lowest switch
        {
            { MayBeLuck: true } worst =>
                $"Inconclusive: in this table, people with {Who(worst)} get {_words.Less}, " +
                "but chance could explain it.",
            { Standing: Standing.Under } worst =>
                $"People with {Who(worst)} are treated worse: they get {_words.Less}.",
            null => $"Inconclusive: there are no two groups large enough to compare by {Columns}.",
            { Standing: Standing.Unsure } =>
                $"Inconclusive: comparing by {Columns}, it is unclear if a group {question}.",
            _ when comparison.Verdict != Verdict.Pass => $"Inconclusive: the comparison by {Columns} shows too little.",
            var any when LeavesPeopleOut =>
                $"Comparing by {Columns}, no group of {any.Row.MinPeople:N0} {Population.Unit(_audit)} " +
                $"or more {question}.",
            _ => $"Comparing by {Columns}, no group shown {question}.",
        };
    }

    private string Who(GroupReading reading)
    {
        Group group = reading.Rated.Group;
        string stratum = _criterion.IsConditional
            ? $" and {Labels.Named(_criterion.Admissible, group.AdmissibleLabel)}"
            : "";
        string segment = _audit.HasSegments
            ? $" in {Labels.Named(_audit.SegmentColumns, reading.Row.SegmentLabel.Value!)}"
            : "";
        return Labels.Named(_criterion.Protected, group.ProtectedLabel) + stratum + segment;
    }

    private IEnumerable<string> HowMuch()
    {
        if (Lowest is not { Rated.Peer: RatedGroup best } lowest)
        {
            yield break;
        }

        string about = _audit.IsPrivate ? "about " : "";
        string Figure(double value) =>
            about + (_words.IsAmount ? new Interval(value, value, value).AsAmount() : $"{value * 100:0.#}%");

        string peer = Labels.Named(_criterion.Protected, best.Group.ProtectedLabel);
        string against = $"against {Figure(best.Rate.Value.ToDouble())} with {peer}";
        string gap = $"{about}{Math.Abs(1 - lowest.Row.Ratio) * 100:0.#}% {(lowest.Row.Ratio > 1 ? "more" : "less")}";
        yield return _words.IsAmount
            ? $"People with {Who(lowest)} have a {_words.Figure} of {Figure(lowest.Row.Rate)}, {against}: {gap}."
            : $"Of people with {Who(lowest)}, {Figure(lowest.Row.Rate)} get {_words.Outcome}, {against}.";
        string ratio = lowest.Ratio.AsRatio(comparison.Line);
        yield return $"The impact ratio, {_words.Ratio}, is {ratio}. {_words.LineNote}";

        string[] others =
            [.. _groups[Standing.Under].Skip(1).Select(group => $"“{comparison.LabelOf(group)}”{OrLuck(group)}")];
        if (others.Length > 0)
        {
            string more = others.Length > MostNamed ? $" and {others.Length - MostNamed:N0} more" : "";
            yield return $"Also under {_line}: {string.Join(", ", others.Take(MostNamed))}{more}.";
        }
    }

    private IEnumerable<string> HowSure()
    {
        if (Lowest is not GroupReading lowest)
        {
            yield break;
        }

        string interval = Explanations.Interval(_audit);
        yield return lowest.Standing switch
        {
            _ when !_audit.IsPrivate && !_audit.CoversSampling => "How sure: these figures are exact.",
            Standing.Under => $"How sure: the whole {interval} of that ratio is under {_line}.",
            Standing.Unsure => $"How sure: the {interval} of that ratio lies on both sides of {_line}.",
            _ => $"How sure: for each group compared, the whole {interval} is at {_line} or over.",
        };
        yield return lowest switch
        {
            _ when _audit.CoversSampling => "It allows for luck in who is in the table.",
            { MayBeLuck: true } => "That holds for this table, but with groups of this size and number, " +
                "a fair process could leave such a gap.",
            _ => "That holds for this table; --sampling also allows for luck in who is in it.",
        };
    }

    private IEnumerable<string> LeftOut()
    {
        if (Lowest?.Standing == Standing.Under && _groups.Contains(Standing.Unsure))
        {
            string unsure = Count(_groups[Standing.Unsure].Count());
            yield return $"For {unsure}, the ratio could be on either side of {_line}.";
        }

        if (_groups.Contains(Standing.Unknown))
        {
            yield return $"About {_groups[Standing.Unknown].Sum(group => group.Row.People):N0} " +
                $"{Population.Unit(_audit)} of unknown group were compared with nobody.";
        }

        GroupReading[] unjudged = [.. _groups[Standing.TooSmall], .. _groups[Standing.Alone]];
        if (unjudged.Length > 0)
        {
            string unit = Population.Unit(_audit);
            yield return $"{Count(unjudged.Length)}, with about {unjudged.Sum(group => group.Row.People):N0} {unit}, " +
                $"could not be compared: that takes two groups of about {unjudged[0].Row.MinPeople:N0} {unit} or more.";
        }

        foreach (GroupReading small in unjudged.Where(group => group.Verdict == Verdict.Fail).Take(MostNamed))
        {
            yield return
                $"People with {Who(small)} are too few to judge, but their ratio is under {_line}{OrLuck(small)}.";
        }

        foreach (string sentence in Unseen.Sentences(_audit, comparison.NotShown))
        {
            yield return sentence;
        }

        IEnumerable<string> binned = _audit.Call.Options.Bins?.Keys ?? [];
        if (_words.IsAmount && !binned.Contains(_criterion.Outcome[0], Names.Comparer))
        {
            yield return $"The other measures take each value of {_words.Outcome} for a label, so chance inflates " +
                "them. --bin groups it for them.";
        }
    }

    private IEnumerable<string> Next()
    {
        string outcome = Labels.Columns(_criterion.Outcome);
        bool needsMore = Lowest is null || LeavesPeopleOut || _groups.Contains(Standing.Unsure);
        string declare = comparison.Undeclared.Count == 0
            ? ""
            : $", or list the values of {Labels.Columns(comparison.Undeclared)} with --labels";
        string more = _audit.IsPrivate
            ? $"use more rows, fewer groups or a larger --epsilon{declare}."
            : "use more rows, fewer groups or a lower --min-people.";
        if (Lowest is { Standing: Standing.Under, MayBeLuck: false })
        {
            yield return $"Next: review the decisions behind {outcome}. A gap does not show its cause. To see " +
                "whether it remains among people who are alike, add a relevant column after “|” in the criterion.";
            if (needsMore)
            {
                yield return $"To judge the rest, {more}";
            }
        }
        else
        {
            yield return (comparison.Verdict, needsMore) switch
            {
                _ when Lowest is { MayBeLuck: true } =>
                    "Next: do not read this as a pass. To settle it, use more rows or fewer groups.",
                (not Verdict.Pass, _) => $"Next: do not read this as a pass. To settle it, {more}",
                (_, true) => $"Next: this says nothing of the people who were left out. To judge them, {more}",
                _ => $"Next: check {Columns} together with other columns, and audit {outcome} again on newer data.",
            };
        }
    }
}
