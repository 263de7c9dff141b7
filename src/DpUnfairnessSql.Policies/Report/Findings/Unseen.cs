using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>Sentences on the people whom a finding cannot speak for.</summary>
internal static class Unseen
{
    /// <summary>How many people are missing from all the segments' counts, if any may be.</summary>
    public static IEnumerable<string> People(
        MeasureOptions options, IReadOnlyList<HiddenPeople> segments, bool isPrivate)
    {
        HiddenPeople all = HiddenPeople.Sum(segments);
        string unit = Population.Unit(options);
        if (all.IsEvident && !isPrivate)
        {
            yield return $"Counts of one are not listed, which leaves out {all.Difference:N0} of the {unit}.";
        }
        else if (all.IsEvident)
        {
            string leeway = all.Noise >= 1 ? $" (give or take {all.Noise:N0})" : "";
            yield return $"About {all.Difference:N0} {unit}{leeway} are left out for privacy, because their counts " +
                "are too small. They could change the picture.";
        }
        else if (all.Most >= 1)
        {
            yield return $"Very small groups may be left out for privacy: if so, up to about {all.Most:N0} {unit}. " +
                "Nothing here speaks for them.";
        }
    }

    public static IEnumerable<string> Segments(Prose prose, bool isPrivate) =>
        prose.SegmentColumns.Count > 0 && isPrivate
            ? [$"Any {prose.Segment} with few people may be missing altogether."]
            : [];

    /// <summary>What kept these gates from passing, other than their intervals.</summary>
    public static IEnumerable<string> Obstacles(IEnumerable<GateResult> gates) => gates
        .Where(gate => gate.Verdict == Verdict.Inconclusive)
        .Select(gate => gate.Judgement?.Obstacle switch
        {
            Obstacle.NoPeople => "There may be no people here at all.",
            Obstacle.TooFewCompared => "The groups that could be judged hold under half of the people.",
            Obstacle.OneOutcome => "Everybody who was judged may have had the same outcome.",
            Obstacle.NoVariety => "Everybody may be in one group, or have had the same outcome.",
            Obstacle.SegmentNotShown or Obstacle.StratumNotJudged =>
                "Some part of the data that had to be judged has too few people.",
            _ => null,
        })
        .OfType<string>()
        .Distinct();
}
