using DpUnfairnessSql.Files;
using DpUnfairnessSql.Policies;
using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Report.Proxies;

namespace DpUnfairnessSql.Cli.Output;

/// <summary>Prints a ranking of proxies.</summary>
internal static class ProxyPrinter
{
    public static void Print(ProxyRanking ranking, OutputFormat format, TextWriter output)
    {
        if (format == OutputFormat.Table)
        {
            ResultPrinter.PrintLines(Lines(ranking), output);
        }
        else
        {
            ResultPrinter.Print(Table(ranking), format, output);
        }
    }

    private static ResultTable Table(ProxyRanking ranking)
    {
        ProxyCandidate[] ranked = [.. ranking.Segments.SelectMany(segment => segment)];
        IEnumerable<MeasureResult> results = ranked.Select(candidate => candidate.Result);
        ResultTable measures = ResultTables.Of(results, ranking.Call.Options.HasSegments());
        static object?[] Extended(object?[] row, ProxyCandidate candidate) =>
        [
            .. row,
            candidate.Column,
            candidate.BeyondChance,
            candidate.IsClear,
            candidate.Score.Value,
            candidate.Score.Low,
            candidate.Score.High,
        ];

        string[] columns =
            [.. measures.Columns, "column", "beyond_chance", "clear", "score", "score_low", "score_high"];
        return new(columns, [.. measures.Rows.Zip(ranked, Extended)]);
    }

    private static List<string> Lines(ProxyRanking ranking)
    {
        var words = new ProxyWords(ranking);
        List<string> lines = [.. Paragraph(words.Title)];
        foreach (IGrouping<string?, ProxyCandidate> segment in ranking.Segments)
        {
            lines.AddRange(Paragraph(words.Finding(segment)));
            lines.AddRange([.. TableFormat.Lines(ProxyWords.Table(segment)), ""]);
        }

        lines.AddRange(ranking.Segments.Count == 0 ? Paragraph(words.NoSegment) : []);
        lines.AddRange(words.Method.Append(ProxyWords.Advice).SelectMany(Paragraph));
        return [.. lines, .. Wrapping.Paragraph(words.Spending)];
    }

    private static IEnumerable<string> Paragraph(string text) => Wrapping.Paragraph(text).Append("");
}
