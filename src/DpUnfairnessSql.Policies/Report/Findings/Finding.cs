using DpUnfairnessSql.Policies.Auditing;

namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>What an audit found for one criterion, in the words that open both the page and the terminal.</summary>
internal sealed record Finding(string Headline, IReadOnlyList<string> Paragraphs)
{
    public static IEnumerable<Finding> Of(Audit audit) => audit.Criteria.Select(criterion => audit.Rates is null
        ? MeasureFinding.Of(audit, criterion)
        : RateFinding.Of(new(audit, criterion)));

    /// <summary>Each list of sentences becomes a paragraph, unless it is empty.</summary>
    public static Finding From(string headline, params IEnumerable<string>[] paragraphs) =>
        new(headline, [.. paragraphs.Select(sentences => string.Join(' ', sentences)).Where(text => text != "")]);
}
