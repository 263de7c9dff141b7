using DpUnfairnessSql.Policies.Auditing;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>The finding where no outcome is favorable, so that no group can be called better or worse off.</summary>
internal sealed class MeasureFinding(Audit audit, Criterion criterion)
{
    private readonly Prose _prose = new(audit.Call.Options);
    private readonly string _unit = Population.Unit(audit.Call.Options);
    private readonly string _outcome = Prose.Columns(criterion.Outcome);

    // Any table is uneven by chance, and one of many labels very much so. Only sampled tvd allows for that.
    private readonly MeasureResult[] _tested = [.. audit.AgainstChance.Where(row => row.Criterion == $"{criterion}")];

    // MaxSAT's count can be large for an even table, so it is no evidence.
    private readonly MeasureResult? _repair = audit.Measures
        .Where(row => row.Criterion == $"{criterion}" && row is { Measure: "repair", Method: "proportional" })
        .MaxBy(row => row.Value);

    private int BeyondChance => _tested.Count(row => row.CiLow > 0);

    private string About => audit.IsPrivate ? "about " : "";

    public static Finding Of(Audit audit, Criterion criterion) => new MeasureFinding(audit, criterion).Write();

    private Finding Write()
    {
        Verdict verdict = BeyondChance > 0 ? Verdict.Fail : Verdict.Inconclusive;
        return new(Prose.Capital(Prose.Question(criterion)), verdict, Headline())
        {
            Size = Size(),
            Caveats = Finding.Paragraphs([Chance(), Explanations.WeighsBySize], NotSeen()),
            Advice = Advice(),
            KeyFigure = _repair is null ? "" : $"{About}{_repair.Value:N0} {_unit} from even",
            Leeway = 1 / (1 + (_repair?.Value ?? 0)),
        };
    }

    private string Headline()
    {
        string differs = $"differs by {Prose.Columns(criterion.Protected)}{Prose.AmongEquals(criterion)}";
        string where = audit.HasSegments
            ? $", judged per {_prose.Segment}: in {BeyondChance:N0} of {_tested.Length:N0}"
            : "";
        return BeyondChance > 0
            ? $"In this data, {_outcome} {differs}{where}."
            : $"This audit does not settle whether {_outcome} {differs}.";
    }

    private string Size()
    {
        if (_repair is null)
        {
            return "";
        }

        string where = audit.HasSegments
            ? $" in {_prose.Named(_prose.SegmentColumns, _repair.SegmentLabel.Value!)}"
            : "";
        string interval = $" ({Explanations.Interval(audit.Call.Options)}: {_repair.CiLow:N0} to {_repair.CiHigh:N0})";
        return $"Evening it out{where} would take adding or removing about {_repair.Value:N0} " +
            $"{_unit}{(audit.IsPrivate ? interval : "")}.";
    }

    private string Chance() => (BeyondChance, _tested.Length) switch
    {
        ( > 0, _) => "The difference is more than chance explains.",
        (_, > 0) => "Chance could explain what was measured: a fair process leaves a table uneven too, " +
            "the more so the more values its columns have.",
        _ => "A fair process leaves a table uneven too, and this audit could not tell how much of that is chance.",
    };

    private IEnumerable<string> NotSeen()
    {
        IEnumerable<OutcomeRates> segments = audit.Cells is null ? [] : OutcomeRates.OfSegments(audit, criterion);
        return Unseen.People(audit.Call.Options, [.. segments.Select(rates => rates.NotShown)], audit.IsPrivate)
            .Concat(Unseen.Segments(_prose, audit.IsPrivate));
    }

    private string Advice()
    {
        string next = $"Next: to see who is treated worse and by how much, name the good value of {_outcome} " +
            "with --favorable.";
        bool needsMore = audit.Measures.Count == 0 || (BeyondChance == 0 && _tested.Length > 0);
        return needsMore ? $"{next} Fewer, broader values, more rows or a larger --epsilon would tell more." : next;
    }
}
