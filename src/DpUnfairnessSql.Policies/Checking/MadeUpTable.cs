using DpUnfairnessSql.Files;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Policies.Checking;

/// <summary>Estimates a check's interval by running its gate on invented counts. It opens no source.</summary>
internal sealed class MadeUpTable(PolicyCheck check, long rows)
{
    public const string Assumptions =
        "The widths come from a made-up table of that many people, all of whom pass any filter. " +
        "Each column has its declared labels or bins, or else two values, and groups and segments are of one size. " +
        "One group gets the outcome at four fifths of the others' rate. Small groups widen a rate's interval. " +
        "A width is missing for survey weights, MaxSAT, over 100,000 cells, or when no segment is shown.";

    private const int MaxCells = 100_000;
    private const int Draws = 5;

    private readonly string[] _columns = [.. check.Criterion.Columns, .. check.Options.Per ?? []];

    private Criterion Criterion => new(
        check.Criterion.Protected.Select(NameOf),
        check.Criterion.Outcome.Select(NameOf),
        check.Criterion.Admissible.Select(NameOf));

    /// <summary>The median over a few draws of the noise, and over the shown segments.</summary>
    public double? Width(CancellationToken cancellation) => check.Section.Blamed(() => MedianWidth(cancellation));

    private double? MedianWidth(CancellationToken cancellation)
    {
        double cells = _columns.Aggregate(1.0, (product, column) => product * ValuesOf(column));
        if (check.Request.Mechanism.UsesSolver || check.Options.MaxWeight is not null || cells > MaxCells)
        {
            return null;
        }

        using var connection = new DuckDBConnection("DataSource=:memory:;autoinstall_known_extensions=false");
        connection.Open();
        connection.RegisterUnfairnessFunctions(new() { OnWarning = _ => { } });
        new Database(connection, cancellation).Execute(CreateSql());
        MeasureOptions options = Options();
        List<double> widths = [];
        for (int draw = 0; draw < Draws; draw++)
        {
            Task<IReadOnlyList<GateResult>> results = connection.FairnessGatePerSegmentAsync(
                "made_up", Criterion, check.Epsilon, check.Threshold, options, cancellation);
            widths.AddRange(results.GetAwaiter().GetResult().Select(result => result.CiHigh - result.CiLow));
        }

        widths.Sort();
        return widths.Count > 0 ? widths[widths.Count / 2] : null;
    }

    private string NameOf(string column) => $"c{Array.IndexOf(_columns, column)}";

    private int ValuesOf(string column) =>
        check.Options.LabelsOf(column)?.Count ?? EdgesOf(column) + 1 ?? 2;

    private int? EdgesOf(string column) =>
        check.Section.Find("bins", column) is { IsList: true } edges ? edges.Items().Count : null;

    // Rounding the running total makes the counts add up to the rows. The first cell is favorable and never empty.
    private string CreateSql()
    {
        string RangeOf(string column) => $"range({ValuesOf(column)}) AS {NameOf(column)}_({NameOf(column)})";

        string names = string.Join(", ", _columns.Select(NameOf));
        return $"""
            CREATE TABLE made_up AS
            WITH shares AS (
                SELECT *, CASE
                    WHEN {Criterion.Protected[0]} > 0 THEN 1.0
                    WHEN {Criterion.Outcome[0]} = 0 THEN 0.8
                    ELSE 1.2
                END::DOUBLE AS share
                FROM {string.Join(", ", _columns.Select(RangeOf))}
            ), running AS (
                SELECT *, ceil({rows} * (sum(share) OVER (ORDER BY {names}) / sum(share) OVER ())) AS so_far
                FROM shares
            )
            SELECT {names}, greatest(so_far - lag(so_far, 1, 0) OVER (ORDER BY {names}), 0)::BIGINT AS people
            FROM running
            """;
    }

    private MeasureOptions Options()
    {
        IReadOnlyList<string?> Numbered(string column) =>
            [.. Enumerable.Range(0, ValuesOf(column)).Select(i => $"{i}")];

        MeasureOptions own = check.Options;
        return own with
        {
            Labels = _columns.Where(column => own.LabelsOf(column) is not null).ToDictionary(NameOf, Numbered),
            Favorable = own.Favorable is null ? null : ValueMatch.AnyOf(0),
            Per = own.Per?.Select(NameOf).ToArray(),
            PrivateSize = check.Request.Plan.HasPrivateSize,
            Weight = "people",
            Bins = null,
            Filter = null,
            Person = null,
            ChunkSize = null,
        };
    }
}
