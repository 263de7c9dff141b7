using DpUnfairnessSql.Mechanisms.Rates;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>The finding where groups are compared: who is worse off, by how much, and how surely.</summary>
internal sealed class RateFinding(Comparison comparison)
{
    private const int MostNamed = 5;

    private readonly RateWords _words = comparison.Words;
    private readonly Criterion _criterion = comparison.Words.Criterion;
    private readonly GroupReading? _worst = comparison.Worst;

    private string Columns => Prose.Columns(_criterion.Protected);

    private string About => comparison.IsPrivate ? "about " : "";

    private string Points => _words.IsInPoints ? " points" : "";

    public static Finding Of(Comparison comparison) => new RateFinding(comparison).Write();

    private static string OrLuck(GroupReading group) => group.MayBeLuck ? " (chance could explain it)" : "";

    private Finding Write() => new(Title(), comparison.Verdict, Headline())
    {
        Size = string.Join(' ', HowMuch()),
        Caveats = Finding.Paragraphs(HowSure().Concat(OthersBeyond()), LeftOut().Concat(NotSeen())),
        Advice = string.Join(' ', RateAdvice.For(comparison)),
        KeyFigure = KeyFigure(),
        Leeway = _worst is null ? 1 : Finding.LeewayOf(_worst.Own),
    };

    private string KeyFigure()
    {
        if (_worst is null)
        {
            return "";
        }

        int small = comparison.With(Standing.TooSmall).Length;
        string unjudged = small > 0 ? $"; {Prose.Count(small, "group")} too small to judge" : "";
        string score = _words.ScoreOf(_worst.Score!).Text;
        return $"{_words.Score} {score}{Points} for {_worst.Name}{_worst.Where}{unjudged}";
    }

    private string Title() => _words.Call.Rule?.Truth is string truth
        ? $"Error rates by {Columns}, against {truth}"
        : Prose.Capital(Prose.Question(_criterion));

    private string Headline()
    {
        string breach = _words.Breach + Prose.AmongEquals(_criterion) + _words.Filter;
        return _worst switch
        {
            { MayBeLuck: true } => $"Inconclusive: in this data, people with {Who(_worst)} get {_words.Less}, " +
                "but chance could explain it.",
            { HasUnknownLuck: true } => $"In this data, people with {Who(_worst)} get {_words.Less}.",
            { Standing: Standing.Beyond } when _words.IsOfPrecision =>
                $"For people with {Who(_worst)}, a favorable decision proves right less often.",
            { Standing: Standing.Beyond } => $"People with {Who(_worst)} are treated worse: they get {_words.Less}.",
            null => $"Inconclusive: by {Columns}, there are no two groups large enough to judge.",
            { Standing: Standing.Unsure } => $"Inconclusive: by {Columns}, it is unclear whether a group {breach}.",
            _ when comparison.Verdict != Verdict.Pass =>
                $"Inconclusive: by {Columns}, the data is not enough for a pass.",
            _ => $"By {Columns}, no group of {LeastSize()} or more {breach}.",
        };
    }

    // Noise can set each segment another least size, and a pass speaks only for the largest of them.
    private string LeastSize() => $"{comparison.Groups.Max(group => group.Row.MinPeople):N0} {_words.Unit}";

    private string Who(GroupReading reading) => Named(reading) + _words.Filter;

    private string Named(GroupReading reading)
    {
        string group = _words.Prose.Named(_criterion.Protected, reading.Rated.Group.ProtectedLabel);
        string stratum = _criterion.IsConditional ? $" and {reading.Stratum}" : "";
        return group + stratum + reading.InSegment;
    }

    private IEnumerable<string> HowMuch()
    {
        if (_worst is not { Rated.Peer: RatedGroup best })
        {
            yield break;
        }

        string Figure(double value) => About + _words.FigureOf(Interval.Exactly(value));

        string peer = _words.Prose.Named(_criterion.Protected, best.Group.ProtectedLabel);
        string against = $"against {Figure(best.Rate.Value.ToDouble())} with {peer}";
        double ratio = _worst.Row.Ratio;
        string gap = $"{About}{Math.Abs(1 - ratio) * 100:0.#}% {(ratio > 1 ? "more" : "less")}";
        yield return _words.IsAmount
            ? $"People with {Who(_worst)} have a {_words.Figure} of {Figure(_worst.Row.Rate)}, {against}: {gap}."
            : $"Of people with {Who(_worst)}, {Figure(_worst.Row.Rate)} get {_words.Outcome}, {against}.";

        Entry score = _words.ScoreOf(_worst.Score!);
        string range = score.Range is null ? "" : $" ({score.Range})";
        string limit = _words is { IsRatio: true, Line: 0.8 }
            ? "Under 0.8, or four fifths, is a common warning sign."
            : $"The limit is {_words.Limit}.";
        yield return $"The {_words.Score} is {score.Text}{Points}{range}. {limit}";
    }

    private IEnumerable<string> OthersBeyond()
    {
        IEnumerable<GroupReading> beyond = comparison.With(Standing.Beyond).Skip(1);
        string[] others = [.. beyond.Select(group => $"“{group.Name}”{group.Where}{OrLuck(group)}")];
        if (others.Length > 0)
        {
            string more = others.Length > MostNamed ? $" and {others.Length - MostNamed:N0} more" : "";
            yield return $"Also {_words.Beyond}: {string.Join("; ", others.Take(MostNamed))}{more}.";
        }
    }

    private IEnumerable<string> HowSure()
    {
        if (_worst is null)
        {
            yield break;
        }

        string interval = Explanations.Interval(_words.Call.Options);
        string whose = $"For “{_worst.Name}”{_worst.Where}";
        yield return _worst.Standing switch
        {
            _ when comparison.IsExact => "These figures are exact.",
            Standing.Beyond => $"{whose}, the whole {interval} of the {_words.Score} is {_words.Beyond}.",
            Standing.Unsure => $"{whose}, the {interval} of the {_words.Score} lies on both sides of {_words.Limit}.",
            _ => $"For each group that was judged, the whole {interval} is {_words.Within}.",
        };
        yield return _worst switch
        {
            _ when _words.Call.Options.Sampling is true => "It allows for luck in who is in the data.",
            { MayBeLuck: true } => "The gap is in this data, but with groups of this size and number, " +
                "a fair process could leave such a gap.",
            { HasUnknownLuck: true } => "The gap is in this data. How much of it is chance, this audit cannot tell.",
            _ => "The finding is about the people in this data, and says less about others.",
        };
    }

    private IEnumerable<string> LeftOut()
    {
        string unit = _words.Unit;
        if (_worst?.Standing == Standing.Beyond && comparison.With(Standing.Unsure) is [_, ..] unsure)
        {
            string groups = Prose.Count(unsure.Length, "group");
            yield return $"For {groups}, the {_words.Score} could be on either side of {_words.Limit}.";
        }

        if (new Unknowns(comparison) is { AreJudged: false, People: > 0 and double unknown })
        {
            yield return Prose.Capital($"{About}{unknown:N0} {unit} of unknown group were not judged.");
        }

        GroupReading[] unjudged = comparison.With(Standing.TooSmall, Standing.Alone);
        if (unjudged.Length > 0)
        {
            string people = $"{About}{unjudged.Sum(group => group.Row.People):N0} {unit}";
            yield return $"{Prose.Count(unjudged.Length, "group")}, with {people}, could not be judged: " +
                $"that takes two groups of {About}{LeastSize()} or more.";
        }

        foreach (GroupReading small in unjudged.Where(group => group.Own.Verdict == Verdict.Fail).Take(MostNamed))
        {
            yield return $"People with {Named(small)} are too few to judge, " +
                $"but their {_words.Score} is {_words.Beyond}{OrLuck(small)}.";
        }
    }

    private IEnumerable<string> NotSeen() =>
    [
        .. Unseen.Obstacles(comparison.Gates),
        .. Unseen.People(_words.Call.Options, comparison.NotShown, comparison.IsPrivate),
        .. Unseen.Segments(_words.Prose, comparison.IsPrivate),
    ];
}
