using DpUnfairnessSql.Mechanisms.Rates;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>The people of some segments whose group is not on record, as far as the release tells.</summary>
internal sealed class Unknowns(Comparison comparison, IEnumerable<GateResult> segments)
{
    private readonly RateTable[] _tables = [.. segments.Select(gate => gate.Judgement?.Rates).OfType<RateTable>()];

    public Unknowns(Comparison comparison)
        : this(comparison, comparison.Gates)
    {
    }

    /// <summary>Null if there are too few to tell from noise, or if they were not counted apart.</summary>
    public double? People => field ??= Count();

    /// <summary>Whether they may be among an (other), since no label stands for them.</summary>
    public bool AreMixedIn => comparison.Words.Call.Options.Unknown is null
        && !Groups.Any(IsBlank)
        && Groups.Any(group => group.Group.ProtectedLabel.HasOther && (comparison.IsPrivate || group.People > 0));

    /// <summary>Whether some of them were judged, as if a blank were a group.</summary>
    public bool AreJudged => Groups.Any(group => IsBlank(group) && !group.IsUnknown);

    public string Sentence
    {
        get
        {
            string about = comparison.IsPrivate ? "about " : "";
            string more = _tables.Any(table => table.Hidden.IsEvident) ? ", and perhaps more among those left out" : "";
            string count = People switch
            {
                double people => $"{about}{people:N0}{more}",
                _ when AreMixedIn => "not counted apart from the other values",
                _ => "none, or too few to report",
            };
            string columns = string.Join(" or ", comparison.Words.Criterion.Protected);
            return $"{Prose.Capital(comparison.Words.Unit)} of unknown {columns}: {count}.";
        }
    }

    private IEnumerable<RatedGroup> Groups => _tables.SelectMany(table => table.Groups);

    private static bool IsBlank(RatedGroup group) => group.IsUnknown || group.Group.ProtectedLabel.Parts.Contains(null);

    private double? Count()
    {
        if (AreMixedIn || _tables.Length == 0)
        {
            return null;
        }

        // Every segment has the same noise and the same unit.
        double? people = _tables[0].PeopleBeyondNoise([.. Groups.Where(IsBlank)]);
        return comparison.IsPrivate ? people : people ?? 0;
    }
}
