namespace DpUnfairnessSql.Counts;

/// <summary>One of a snapshot's columns, with its labels in order.</summary>
internal sealed record SnapshotColumn(string Name, IReadOnlyList<string?> Labels);

/// <summary>A noisy count for every combination of some columns' labels. All of it has been released.</summary>
/// <param name="Columns">The last one's labels change fastest.</param>
/// <param name="People">A count for each combination, in that order.</param>
/// <param name="Noise">The scale of each count's noise, in people.</param>
/// <param name="Hidden">The size of a label that discovery could have missed, or 0.</param>
internal sealed record Snapshot(IReadOnlyList<SnapshotColumn> Columns, double[] People, double Noise, double Hidden)
{
    public const int MaxRows = 100_000;
    public const string PeopleColumn = "dpfair_people";
    public const string NoiseColumn = "dpfair_noise";
    public const string HiddenColumn = "dpfair_hidden";

    /// <summary>Stands for the empty text, which a CSV file would turn into NULL.</summary>
    public const string EmptyText = "(empty text)";

    public static IReadOnlyList<string> OwnColumns { get; } = [PeopleColumn, NoiseColumn, HiddenColumn];

    /// <summary>Its counts are measured in units of the grid, however its people were counted.</summary>
    public static People Unit { get; } = new(Weight: null) { MaxWeight = 1 };

    public static string? LabelFor(string? text) => text is "" ? EmptyText : text;

    /// <summary>A snapshot's rows are not people, so noise that is set for people would protect nobody.</summary>
    public static void RequireNotOne(IEnumerable<string> columns, string source)
    {
        if (columns.Contains(PeopleColumn, Names.Comparer))
        {
            throw UnfairnessException.InArgument(
                "epsilon",
                $"'{source}' is a snapshot, and its rows are not people",
                "Give an epsilon of 0 to read it, for nothing");
        }
    }

    /// <summary>For each combination in order, the sum of what its labels stand for. A negative part spreads.</summary>
    /// <param name="partsByColumn">For each column, a number for each of its labels.</param>
    public static int[] Spread(IEnumerable<int[]> partsByColumn)
    {
        int[] sums = [0];
        foreach (int[] parts in partsByColumn)
        {
            int[] longer = new int[sums.Length * parts.Length];
            int place = 0;
            foreach (int sum in sums)
            {
                foreach (int part in parts)
                {
                    longer[place++] = sum < 0 || part < 0 ? -1 : sum + part;
                }
            }

            sums = longer;
        }

        return sums;
    }
}
