namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>What one check came to, in words for a reader who has never seen this tool.</summary>
/// <param name="Title">What was asked.</param>
/// <param name="Verdict">The answer.</param>
/// <param name="Headline">The answer in a sentence.</param>
internal sealed record Finding(string Title, Verdict Verdict, string Headline)
{
    /// <summary>By how much. It is empty if there is no figure to give.</summary>
    public string Size { get; init; } = "";

    /// <summary>How sure that is, and whom it leaves out.</summary>
    public IReadOnlyList<string> Caveats { get; init; } = [];

    /// <summary>What the person who ran it could do next. It names options, so it is for the terminal alone.</summary>
    public string Advice { get; init; } = "";

    /// <summary>The deciding figure, in a few words.</summary>
    public string KeyFigure { get; init; } = "";

    /// <summary>Orders findings of one verdict: 1 is at the limit, and less is worse.</summary>
    public double Leeway { get; init; } = 1;

    /// <summary>Sorts the worst first.</summary>
    public (int, double) Rank => (Urgency.Of(Verdict), double.IsNaN(Leeway) ? 1 : Leeway);

    public static double LeewayOf(GateResult gate) =>
        gate.IsBetterWhenHigher ? gate.Value / gate.Threshold : gate.Threshold / Math.Max(0, gate.Value);

    /// <summary>Each list of sentences becomes a paragraph, unless it is empty.</summary>
    public static string[] Paragraphs(params IEnumerable<string>[] sentences) =>
        [.. sentences.Select(Paragraph).Where(text => text != "")];

    public static string Paragraph(IEnumerable<string> sentences) =>
        string.Join(' ', sentences.Where(text => text != ""));
}
