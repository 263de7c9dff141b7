using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Report.Findings;
using DpUnfairnessSql.Policies.Tables;

namespace DpUnfairnessSql.Policies.Report.Proxies;

/// <summary>What a search for proxies found, in the words that its terminal output and its page share.</summary>
internal sealed class ProxyWords(ProxyRanking ranking)
{
    public const string Advice = "--bin groups numbers and dates, and --labels names small segments.";

    private readonly MeasureCall _call = ranking.Call;
    private readonly Prose _prose = new(ranking.Call.Options);

    public string NoSegment => $"Nothing was ranked, since no {_prose.Segment} had enough people.";

    public string Title => $"Proxies for {Protected} in {_call.TableName}";

    public IEnumerable<string> Method =>
    [
        Scale,
        "The intervals cover the noise and, approximately, the drawing of rows. They allow for the number of " +
        $"columns, and hold together with {(100 * Confidence).Brief()}% confidence{Scope}.",
        "Any other column may still be a proxy: together with others, for a small group, or because it " +
        "has too many values for these rows.",
        .. _prose.Filter == "" ? [] : new[] { $"Only rows{_prose.Filter} are counted." },
        .. Unseen.Segments(_prose, double.IsFinite(_call.Epsilon)),
    ];

    public string Spending
    {
        get
        {
            if (double.IsInfinity(_call.Epsilon))
            {
                return "These values are exact, and NOT private.";
            }

            string delta = ranking.Delta > 0 ? $" and delta {ranking.Delta.ToText()}" : "";
            double left = ranking.Budget.EpsilonRemaining;
            string remaining = double.IsFinite(left) ? $" Of the budget, {left.Brief()} remains." : "";
            return $"Spent epsilon {_call.Epsilon.ToText()}{delta}, " +
                $"split evenly between the columns ({_call.Criteria.Count}).{remaining}";
        }
    }

    private string Scale =>
        $"A score of 1 means that the column is a copy of {Subject}, or marks some of its groups exactly, however " +
        "small. A score of 0 means that no link stands out from chance and the noise. 'Clearly' is a stricter " +
        "test, over all the people, which the marker of a small group can miss.";

    private double Confidence => _call.Options.Confidence ?? ArgumentDefaults.Confidence;

    private string Scope => _call.Options.HasSegments() ? " in each segment" : "";

    private string Protected => string.Join(", ", _call.Criteria[0].Protected);

    private string Subject => _call.Criteria[0].Admissible is { Count: > 0 } admissible
        ? $"{Protected} (given {string.Join(", ", admissible)})"
        : Protected;

    public static Interval ScoreOf(ProxyCandidate candidate) =>
        new(candidate.Score.Value, candidate.Score.Low, candidate.Score.High);

    public static TextTable Table(IEnumerable<ProxyCandidate> candidates)
    {
        static Entry[] Row(ProxyCandidate candidate) =>
        [
            candidate.Column,
            candidate.IsClear ? "clearly" : "not clearly",
            $"{candidate.Score.Value:F4}",
            $"{candidate.Score.Low:F4}",
            $"{candidate.Score.High:F4}",
        ];

        return new(["column", "beyond chance", "score", "from", "to"], [.. candidates.Select(Row)], [0, 1]);
    }

    public string Finding(IGrouping<string?, ProxyCandidate> segment)
    {
        string place = _call.Options.HasSegments() ? $"Segment '{Labels.Show(segment.Key)}'. " : "";
        IEnumerable<ProxyCandidate> found = segment.Where(candidate => candidate.IsClear);
        string[] clear = [.. found.Select(candidate => $"'{candidate.Column}'")];
        string finding = clear.Length == 0
            ? $"{place}No column is linked to {Subject} clearly beyond chance. That does not show that none is."
            : $"{place}Linked to {Subject} clearly beyond chance, strongest first: {string.Join(", ", clear)}.";
        IEnumerable<ProxyCandidate> unsure = segment.Where(each => each is { IsClear: false, Score.Value: > 0 });
        string likely = string.Join(", ", unsure.Select(candidate => $"'{candidate.Column}'"));
        return likely.Length == 0 ? finding : $"{finding} Likely to be linked, though not clearly: {likely}.";
    }
}
