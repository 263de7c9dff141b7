using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Report.Findings;

namespace DpUnfairnessSql.Policies.Report.Audits;

/// <summary>The table of an audit's measures, which the terminal and the page share.</summary>
internal static class MeasureTable
{
    public static string[] Headings(Audit audit)
    {
        string[] headings = ["criterion", "measure", "value", Explanations.Interval(audit), "epsilon"];
        headings = audit.CoversSampling ? [.. headings, "chance"] : headings;
        return audit.HasSegments ? ["segment", .. headings, Population.Unit(audit)] : headings;
    }

    /// <summary>How many of those headings stand over words, which come before the figures.</summary>
    public static int TextColumns(Audit audit) => audit.HasSegments ? 3 : 2;

    public static string[] Cells(Audit audit, MeasureResult row, string measure)
    {
        string[] cells = [row.Criterion, measure, .. Figures(row)];
        return audit.HasSegments ? [Labels.Show(row.Segment), .. cells, Population.Size(audit, row)] : cells;
    }

    /// <summary>A measure's value, interval and epsilon, and with sampling its chance.</summary>
    private static string[] Figures(MeasureResult row)
    {
        string interval = $"{Figure(row.CiLow)} to {Figure(row.CiHigh)}";
        string[] figures = [Figure(row.Value), interval, Figure(row.Epsilon)];
        return row.Chance is double chance ? [.. figures, Figure(chance)] : figures;
    }

    // Four significant digits, and never an exponent for a count of rows.
    private static string Figure(double value) =>
        Math.Abs(value) >= 1000 ? $"{value:N0}" : $"{value:G4}";
}
