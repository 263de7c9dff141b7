namespace DpUnfairnessSql.Cli.Output;

/// <summary>What a named check came to.</summary>
/// <param name="Name">The check's name, as its author wrote it.</param>
/// <param name="Results">The gate's rows: one, or one for each segment that is shown.</param>
/// <param name="HasSegments">Whether the rows are segments. They cannot tell, since NULL is a label too.</param>
/// <param name="WarnsIfInconclusive">Whether an inconclusive verdict lets a pipeline go on.</param>
internal sealed record CheckOutcome(
    string Name, IReadOnlyList<GateResult> Results, bool HasSegments, bool WarnsIfInconclusive)
{
    private const int MostNamed = 10;

    public required double Epsilon { get; init; }

    public required double Delta { get; init; }

    /// <summary>Whether an id made epsilon protect a person's rows together.</summary>
    public bool HasPerson { get; init; }

    public Verdict Verdict => Verdicts.Overall(Results.Select(result => result.Verdict));

    public bool OnlyWarns => WarnsIfInconclusive && Verdict == Verdict.Inconclusive;

    public string Reason => (Results.Count, HasSegments) switch
    {
        (0, true) => "No segment was large enough to show. Try declared labels, more epsilon or coarser segments.",
        (0, false) => "Nothing was judged.",
        (_, true) => ReasonOfSegments(),
        _ => string.Join(' ', Results.Select(ReasonOf)),
    };

    /// <summary>What the checks spent together.</summary>
    public static (double Epsilon, double Delta) CostOf(IReadOnlyList<CheckOutcome> checks) =>
        (Budgeting.Total(checks.Select(check => check.Epsilon)), Budgeting.Total(checks.Select(check => check.Delta)));

    private static string ReasonOf(GateResult result) => result.Reason ?? CheckWords.Figures(result);

    private static string Quoted(GateResult result) => $"'{CheckWords.Segment(result)}'";

    private string ReasonOfSegments()
    {
        if (Verdict == Verdict.Pass)
        {
            return $"Every segment that is shown passes, {Results.Count} in all. {SegmentWords.NotJudged}";
        }

        GateResult first = Results.First(result => result.Verdict == Verdict);
        string failed = Naming(Verdict.Fail, "Fails");
        string unsure = Naming(Verdict.Inconclusive, "Inconclusive");
        return $"{failed}{unsure}In {Quoted(first)}: {ReasonOf(first)}";
    }

    private string Naming(Verdict verdict, string opening)
    {
        GateResult[] atFault = [.. Results.Where(result => result.Verdict == verdict)];
        if (atFault.Length == 0)
        {
            return "";
        }

        string names = string.Join(", ", atFault.Take(MostNamed).Select(Quoted));
        string rest = atFault.Length > MostNamed ? $" and {atFault.Length - MostNamed} more" : "";
        string segments = Results.Count == 1 ? "segment" : "segments";
        return $"{opening} in {atFault.Length} of {Results.Count} {segments} shown: {names}{rest}. ";
    }
}
