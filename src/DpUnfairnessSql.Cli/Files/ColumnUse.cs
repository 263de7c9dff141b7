using System.Text.RegularExpressions;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Cli.Files;

/// <summary>Which of a file's columns a run may read. Only those are worth a pass to learn their type.</summary>
/// <param name="Reads">Whether the run may read this column of this table.</param>
/// <param name="Named">The columns that the command line names, each with its role.</param>
/// <param name="MayGroup">Whether the run needs only the counts of the named columns.</param>
internal sealed partial record ColumnUse(Func<string, string, bool> Reads, IReadOnlyList<(string Role, string Column)> Named, bool MayGroup)
{
    /// <summary>An analyst's SQL has no say in how a file is read, and sees one numeric type, whatever the rows hold.</summary>
    public static ColumnUse Guarded { get; } = new((_, _) => true, [], false);

    /// <summary>The columns that must be numbers, to be binned or to weigh rows.</summary>
    public IReadOnlyList<string> Numeric { get; private init; } = [];

    public static ColumnUse ByCriteria(IEnumerable<Criterion> criteria, MeasureOptions options)
    {
        string[] weight = options.Weight is null ? [] : [options.Weight];
        (string Role, string Column)[] named =
            [.. criteria.SelectMany(criterion => criterion.ColumnsByRole).DistinctBy(role => role.Column, Names.Comparer), .. weight.Select(column => ("weight", column))];
        return new((_, column) => named.Any(role => Names.Comparer.Equals(role.Column, column)), named, MayGroup: options is { Weight: null, ChunkSize: null })
        {
            Numeric = [.. options.Bins?.Keys ?? [], .. weight],
        };
    }

    /// <summary>SQL that names a table only as a measure's source reads just the columns that it spells out.</summary>
    public static ColumnUse BySql(string sql)
    {
        string withoutSources = SourceArgument().Replace(sql, "");
        static bool Spells(string text, string name) => name.AsSpan().ContainsAny('\'', '"') || text.Contains(name, StringComparison.OrdinalIgnoreCase);
        return new((table, column) => Spells(withoutSources, table) || Spells(sql, column), [], false);
    }

    [GeneratedRegex(@"(_unfairness|topk_contribution|unfairness_audit|unfairness_cells|fairness_gate|assert_fair)\s*\(\s*'[^']*'", RegexOptions.IgnoreCase)]
    private static partial Regex SourceArgument();
}
