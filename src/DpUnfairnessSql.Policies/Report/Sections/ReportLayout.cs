using DpUnfairnessSql.Policies.Report.Findings;
using static DpUnfairnessSql.Policies.Report.Markup;

namespace DpUnfairnessSql.Policies.Report.Sections;

/// <summary>One check on a page.</summary>
/// <param name="Finding">What it came to.</param>
/// <param name="Result">Its verdict in a word or two.</param>
/// <param name="Html">Its charts and tables.</param>
internal sealed record Section(Finding Finding, string Result, string Html);

/// <summary>How every report reads: one overall finding, a table of the checks, then each, worst first.</summary>
internal sealed class ReportLayout(IEnumerable<Section> sections)
{
    private const string Limits =
        "The figures show a difference between groups, not its cause. A limit is a rule of thumb, " +
        "and nothing here says whether any law is met or broken.";

    private const string Credit =
        "Made with DpUnfairnessSql. The measures follow Vologdin, Tao and Gilad, PVLDB 19(9), 2026.";

    private readonly Section[] _sections = [.. sections.OrderBy(section => section.Finding.Rank)];

    /// <summary>What was measured, and when.</summary>
    public required string Opening { get; init; }

    /// <summary>How many checks came to each verdict.</summary>
    public required string Tally { get; init; }

    public required bool IsPrivate { get; init; }

    /// <summary>What follows the checks, as HTML.</summary>
    public required IEnumerable<string> Closing { get; init; }

    private Finding Worst => _sections[0].Finding;

    // Only a failure speaks for all the checks. Anything milder would hide that there are others.
    private bool LeadsWithWorst => Worst.Verdict == Verdict.Fail || _sections.Length == 1;

    public string Html(string title) => Page(title,
    [
        Note(Opening),
        Overall(),
        Summary(),
        IsPrivate ? "" : Warning(Explanations.Exact),
        .. _sections.Select(Body),
        .. Closing,
        Tag("footer", $"{Limits} {Credit}"),
    ]);

    private static string Paragraphs(params IEnumerable<string> texts) =>
        string.Concat(texts.Where(text => text != "").Select(text => Tag("p", text)));

    private string Overall()
    {
        string headline = Worst.Verdict switch
        {
            _ when LeadsWithWorst => Worst.Headline,
            Verdict.Pass => $"All {_sections.Length} checks are within their limits.",
            Verdict.Quiet => "No check found clear unfairness, but that does not rule it out.",
            _ => "Inconclusive: no check found clear unfairness, but not all could be settled.",
        };
        string detail = LeadsWithWorst ? Worst.Size : "Each says below whom it covers. Small groups go unjudged.";
        string text = Tag("h2", headline) + Paragraphs(detail, Tally);
        return Wrap("section", text, $"finding {StyleOf(Worst.Verdict)}");
    }

    private string Summary()
    {
        static string[] Row(Section section, int place) =>
        [
            Wrap("td", $"""<a href="#check-{place + 1}">{Escaped(section.Finding.Title)}</a>"""),
            Tag("td", section.Result, StyleOf(section.Finding.Verdict)),
            Tag("td", section.Finding.KeyFigure),
        ];

        return Table([Tag("th", "check"), Tag("th", "result"), Tag("th", "at worst")], _sections.Select(Row));
    }

    private string Body(Section section, int place)
    {
        Finding finding = section.Finding;
        string heading = $"""<h2 id="check-{place + 1}">{Escaped(finding.Title)}</h2>""";
        string lead = place == 0 && LeadsWithWorst ? "" : Tag("p", finding.Headline, "lead") + Paragraphs(finding.Size);
        return Wrap("section", heading + lead + section.Html + Paragraphs(finding.Caveats));
    }
}
