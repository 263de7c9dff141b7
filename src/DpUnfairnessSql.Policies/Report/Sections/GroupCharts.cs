using DpUnfairnessSql.Policies.Report.Charts;
using DpUnfairnessSql.Policies.Report.Findings;
using static DpUnfairnessSql.Policies.Report.Markup;

namespace DpUnfairnessSql.Policies.Report.Sections;

/// <summary>Draws a table's groups in the way that fits what is compared.</summary>
internal sealed class GroupCharts(Comparison comparison)
{
    private const int MostCharted = 30;

    // Beside a reference group, a ratio may be over 1, and its interval may have no end.
    private const double MostRatio = 2;

    private readonly RateWords _words = comparison.Words;
    private readonly GroupReading[] _judged = [.. comparison.Groups.Where(group => group.Rated.IsJudged)];

    private string Columns => Prose.Columns(_words.Criterion.Protected);

    private IEnumerable<GroupReading> Drawn => GroupTable.ByPlace(_judged.Take(MostCharted));

    public static string Whiskers(MeasureOptions options, bool isExact) =>
        isExact ? "" : $" A thin line is the {Explanations.Interval(options)}.";

    public static string Of(WorstFinding search, bool isExact)
    {
        Bar BarOf(GroupRateResult group)
        {
            var rate = new Interval(group.Rate, group.RateLow, group.RateHigh);
            return new(WorstFinding.LabelOf(group), rate, rate.AsPercent().Text, Verdict.Fail)
            {
                Beside = search.RateOfRest(group),
            };
        }

        var chart = new BarChart([.. search.Groups.Select(BarOf)]) { Tick = BarChart.InPercent, Most = 1 };
        string whiskers = Whiskers(search.Words.Call.Options, isExact);
        string note = $"A bar is the group's share, and a ring is that of everybody else.{whiskers}";
        return Figure($"Who gets {search.Words.Outcome}", note, chart.Html());
    }

    public string Html() => _words switch
    {
        _ when _judged.Length == 0 => "",
        { Call.Rule.Truth: not null } => ErrorRates(),
        { IsRatio: true, IsAmount: true } => PayGaps(),
        { IsRatio: true } => Ratios(),
        _ => Rates(),
    };

    private string Ratios()
    {
        Bar BarOf(GroupReading group) => Placed(group, group.Score!, _words.ScoreOf(group.Score!).Text);

        var chart = new BarChart([.. Drawn.Select(BarOf)]) { Line = _words.Line, Most = MostRatio };
        return Titled($"Impact ratio by {Columns}", $"The dashed line is the limit, {_words.Limit}.", chart);
    }

    // Ratios of pay are all near 1, where bars would look alike. So what they lack of 1 is drawn.
    private string PayGaps()
    {
        double line = 1 - _words.Line;
        Bar BarOf(GroupReading group)
        {
            Interval gap = group.Score!.Complement();
            string text = gap.Value < 0 ? $"{-gap.Value * 100:0.0}% more" : $"{gap.AsPoints(line).Text}% less";
            return Placed(group, gap, gap.Value == 0 ? "no gap" : text);
        }

        var chart = new BarChart([.. Drawn.Select(BarOf)]) { Line = line, Most = 1, Tick = BarChart.InPercent };
        string note = $"How far each group's mean is below that of {_words.Peer}. " +
            $"The dashed line is the limit, {BarChart.InPercent(line)}.";
        return Titled($"Gap in {_words.Outcome} by {Columns}", note, chart);
    }

    private string Rates()
    {
        Bar[] bars = [.. Drawn.Select(group => Placed(group, group.Rate, _words.FigureOf(group.Rate).Text))];
        BarChart chart = _words.IsAmount ? new(bars) : new(bars) { Tick = BarChart.InPercent, Most = 1 };
        string heading = $"{Prose.Capital(_words.Figure)} by {Columns}";
        return Titled(heading, $"The limit is a gap of {_words.Limit}.", chart);
    }

    private string ErrorRates()
    {
        Bar BarOf(GroupReading group)
        {
            (string kind, bool isLackOfOutcome) = ErrorOf(group);
            Interval rate = isLackOfOutcome ? group.Rate.Complement() : group.Rate;
            string whom = _words.Criterion.IsConditional ? $" with {group.Stratum}" : _words.Prose.Filter;
            string verb = isLackOfOutcome ? "do not get" : "get";
            return new(group.Name, rate, rate.AsPercent().Text, group.Verdict)
            {
                Panel = $"{kind}: of people{whom}, those who {verb} {_words.Outcome}",
            };
        }

        var chart = new BarChart([.. Drawn.Select(BarOf)]) { Tick = BarChart.InPercent, Most = 1 };
        return Titled($"Errors by {Columns}", $"Under each heading, the limit is a gap of {_words.Limit}.", chart);
    }

    /// <summary>Which mistake a group's rate tells of, and whether the mistake is to lack the outcome.</summary>
    private (string Kind, bool IsLackOfOutcome) ErrorOf(GroupReading group)
    {
        const string WronglyRefused = "Turned down in error";
        const string WronglyFavored = "Favored in error";
        if (_words.Call.Rule!.Name != FairnessRule.EqualizedOdds.Name)
        {
            return _words.IsOfPrecision ? (WronglyFavored, true) : (WronglyRefused, !_words.IsAdverse);
        }

        // Only a list of values tells from a label which truth is the good one.
        ValueMatch? good = _words.Call.Rule.TruthFavorable ?? _words.Call.Options.Favorable;
        string truth = group.Rated.Group.AdmissibleLabel.Parts[^1] ?? "";
        return good switch
        {
            not { IsNegated: false, IsRange: false } => ("Rate", false),
            _ when good.Texts.Contains(truth, Names.Comparer) => (WronglyRefused, !_words.IsAdverse),
            _ => (WronglyFavored, _words.IsAdverse),
        };
    }

    private Bar Placed(GroupReading group, Interval figure, string text) => new(group.Name, figure, text, group.Verdict)
    {
        Panel = _words.Criterion.IsConditional ? $"With {group.Stratum}" : "",
    };

    private string Titled(string heading, string note, BarChart chart)
    {
        string cut = _judged.Length > MostCharted
            ? $" Of {_judged.Length:N0} groups, these are the {MostCharted} that most need attention."
            : "";
        return Figure(heading, note + Whiskers(_words.Call.Options, comparison.IsExact) + cut, chart.Html());
    }
}
