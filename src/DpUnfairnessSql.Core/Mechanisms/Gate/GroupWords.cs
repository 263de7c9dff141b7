using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Rates;

namespace DpUnfairnessSql.Mechanisms.Gate;

/// <summary>Says which groups decided a verdict on rates, and which it leaves out.</summary>
internal sealed class GroupWords(GateResult result, CountPlan plan)
{
    private const int MostNamed = 5;

    private readonly Judgement _judgement = result.Judgement!;
    private readonly Criterion _criterion = plan.Criteria.First();

    private bool IsAmount => _judgement.Settings?.MaxValue is not null;

    private bool IsAdverse => _judgement.Settings?.IsAdverse is true;

    // Declared labels bring a group for the unknown, whose count may be nothing but noise.
    private bool HasUnknowns => _judgement.Rates is RateTable rates
        && rates.PeopleBeyondNoise([.. rates.Groups.Where(group => group.IsUnknown)]) > 0;

    private Phrase Outcome => plan.RecodingOf(_criterion.Outcome[0]).Favorable switch
    {
        { IsNegated: false, IsRange: false } listed => Phrase.Join(" or ", listed.Values.Select(Named)),
        _ => IsAdverse ? "the adverse outcome" : "the favorable outcome",
    };

    private string Rule => result.IsBetterWhenHigher
        ? $"The rule asks for at least {result.Threshold.ToText()}."
        : $"The rule allows a gap of {Points(result.Threshold)}.";

    /// <summary>A few of many things, and how many more there are.</summary>
    public static Phrase Some(IEnumerable<Phrase> things, int most = MostNamed)
    {
        Phrase[] all = [.. things];
        string rest = all.Length > most ? $" and {all.Length - most} more" : "";
        return $"{Phrase.Join(", ", all.Take(most))}{rest}";
    }

    public static Phrase Named(string? label) => $"{new Quoted(label)}";

    /// <summary>Who was judged, and who could not be.</summary>
    public Phrase Coverage()
    {
        double percent = 100 * _judgement.ShareJudged;
        string people = (result.HasNoise, percent) switch
        {
            (false, >= 100) => "all",
            (false, _) => $"{Math.Floor(percent).ToText()}%",
            _ => $"about {Math.Round(percent).ToText()}%",
        };
        string whose = HasUnknowns ? " whose group is known" : "";
        return $"That covers {people} of the people{whose}, and says nothing of any group under {result.MinPeople}.";
    }

    public Phrase Fail() => $"{Comparison()}. {Rule}";

    public Phrase Pass() => $"Every group that was judged is within the rule. At worst, {Comparison()}. {Rule}";

    public IEnumerable<Phrase> LeftOut()
    {
        IReadOnlyList<string?> strata = _criterion.IsConditional ? _judgement.StrataNotJudged : [];
        GroupRateResult[] groups = [.. _judgement.NotJudged.Where(group => !strata.Contains(group.Admissible))];
        if (HasUnknowns)
        {
            yield return $"About {_judgement.PeopleUnknown:N0} people of unknown group were compared with nobody.";
        }

        if (strata.Count > 0)
        {
            yield return $"Nobody was judged where {Admissible()} is {Some(strata.Select(Named))}.";
        }

        if (groups.Length > 0 && _judgement.Worst is not null)
        {
            yield return $"Not judged, for being too small: {Some(groups.Select(Who))}.";
        }
    }

    private string Rate(double rate) => IsAmount ? rate.Beside(0, digits: 4) : $"{Math.Round(100 * rate, 1).ToText()}%";

    private string Points(double gap) => IsAmount
        ? gap.Beside(result.Threshold, digits: 4)
        : $"{Math.Round(100 * gap, 10).Beside(Math.Round(100 * result.Threshold, 10), digits: 3)} points";

    private Phrase Admissible() => Named(Label.Join(_criterion.Admissible));

    private Phrase Who(GroupRateResult group) => _criterion.IsConditional
        ? (Phrase)$"{Named(group.Protected)} where {Admissible()} is {Named(group.Admissible)}"
        : Named(group.Protected);

    private Phrase Comparison()
    {
        (GroupRateResult worst, GroupRateResult peer) = (_judgement.Worst!, _judgement.ComparedWith!);
        string ratio = worst.Ratio.Beside(result.Threshold, digits: 2);
        string gap = Points(Math.Abs(worst.Gap));
        string less = (worst.Gap < 0) == IsAdverse ? "less" : "more";
        Phrase other = Named(peer.Protected);
        Phrase mean = $"has a mean {Named(_criterion.Outcome[0])} of";
        Phrase how = (IsAmount, result.IsBetterWhenHigher, IsAdverse) switch
        {
            (true, true, _) => (Phrase)$"{mean} {ratio} times that of {other}",
            (true, false, _) => (Phrase)$"{mean} {gap} {less} than {other}",
            (_, true, true) => (Phrase)$"gets {Outcome} so often that the rate of {other} is {ratio} times its own",
            (_, true, _) => (Phrase)$"gets {Outcome} at {ratio} times the rate of {other}",
            _ => (Phrase)$"gets {Outcome} {gap} {less} often than {other}",
        };
        return $"{Who(worst)} {how} ({Rate(worst.Rate)} against {Rate(peer.Rate)})";
    }
}
