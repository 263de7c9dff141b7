using System.Numerics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Sum;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Mechanisms.Gate;

/// <summary>A gate on tvd, repair, topk or mi.</summary>
internal sealed class MeasureGate(SumMechanism judged, GateSettings gate) : GateMechanism(judged, gate)
{
    // With two outcomes, Σ|R| is at most n, so T is at most 1/2, and so is 2T².
    public const double MostTvdOfTwoOutcomes = 0.5;

    // The test of variety takes one of this many parts of epsilon.
    private const int Parts = 10;

    // Between two equal groups this allows a gap of 10 points, and whoever asks for less knows the scale.
    private const double LargestLikelyTvd = 0.005;

    // A threshold that allows any gap makes no claim that needs evidence, and its verdict says so.
    private bool NeedsVariety => !Names.Comparer.Equals(Gate.Measure, "tvd") || Gate.Threshold < MostTvdOfTwoOutcomes;

    /// <summary>
    /// The people outside their stratum's largest group, or outside its commonest outcome where those are fewer.
    /// </summary>
    /// <remarks>Adding a unit raises this by 0 or 1, so a changed person moves it by at most their own units.</remarks>
    public static long Variety(IEnumerable<Cell> cells)
    {
        static long Outside(IEnumerable<Cell> stratum, Func<Cell, int> label)
        {
            var totals = stratum.AggregateBy(label, 0L, (sum, cell) => sum + cell.Count).ToDictionary();
            return totals.Values.Sum() - totals.Values.Max();
        }

        return cells
            .GroupBy(cell => cell.Stratum)
            .Sum(stratum => Math.Min(Outside(stratum, cell => cell.Protected), Outside(stratum, cell => cell.Outcome)));
    }

    public override IEnumerable<Problem> Warnings(CountPlan plan) =>
        Gate.NamesMeasure || Gate.Threshold <= LargestLikelyTvd ? [] : [DefaultMeasureWarning()];

    public override void RequireSomethingToCompare(CountPlan plan, List<Cell> cells)
    {
        // With sampling, the interval already allows for strata that are too small to vary.
        IEnumerable<Cell> occupied =
            cells.Select(cell => cell with { Count = 1, Stratum = CoversProcess ? 0 : cell.Stratum });

        // The first cells nearly always settle it.
        if (NeedsVariety && !plan.HasPrivateSize && Variety(occupied.Take(1000)) == 0 && Variety(occupied) == 0)
        {
            throw UnfairnessException.Of(
                ProblemCode.NothingToCompare,
                argument: null,
                column: null,
                $"a gate on {Criteria[0]} has nothing to compare: the rows of the table, or of each " +
                $"stratum, are all in one group or all have the same outcome",
                "Check the columns, and the spelling of any labels and favorable values");
        }
    }

    protected override GateResult Judge(PrivateCounts counts, Allowance allowance)
    {
        if (NeedsVariety && counts.Sums is SnapshotSums sums)
        {
            long ofNoise = SnapshotDoubt.InAllCells(sums, Tallies[0], 1 - judged.Settings.Confidence);
            bool isVaried = Variety(counts.CellsOf(Tallies[0]).Cells) > ofNoise;
            return VerdictRule.Judge(judged.ReleaseSum(counts, allowance), counts.Size, isVaried, Gate.Threshold);
        }

        // An owner who counts a whole source gets an error, for nothing, if it has no variety.
        if (!NeedsVariety || (!counts.Plan.IsForAnalyst && !counts.Plan.HasPrivateSize))
        {
            MeasureResult measure = judged.ReleaseSum(counts, allowance);
            return VerdictRule.Judge(measure, counts.Size, hasVariety: true, Gate.Threshold);
        }

        DiscreteLaplace noise = NoisyHistogram.NoiseFor(allowance.Epsilon.Part(1, Parts), counts.Plan.People);
        BigInteger variety = Variety(counts.CellsOf(Tallies[0]).Cells) + noise.Sample(allowance.Random);
        bool hasVariety = variety > noise.BoundOnSum(1, 1 - judged.Settings.Confidence);
        Allowance rest = allowance with { Epsilon = allowance.Epsilon.Part(Parts - 1, Parts) };
        return VerdictRule.Judge(judged.ReleaseSum(counts, rest), counts.Size, hasVariety, Gate.Threshold);
    }

    private Problem DefaultMeasureWarning()
    {
        Phrase cause = $"none is named, so this judges tvd. {GateReason.GapAllowedByTvd(Gate.Threshold)}";
        return new(ProblemCode.InvalidArgument, cause)
        {
            Severity = Severity.Warning,
            Argument = MeasureParameters.Measure.Name,
            RemedyPhrase = $"For a limit on the gap, give {new Mention("measure", "'parity_gap'")}, or for the " +
                $"four-fifths rule {new Mention("measure", "'impact_ratio'")}. Name 'tvd' to keep it.",
        };
    }
}
