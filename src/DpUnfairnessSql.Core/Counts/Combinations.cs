namespace DpUnfairnessSql.Counts;

/// <summary>
/// Every combination of some columns' public labels. Each has the same number on every engine: the sum of its keys
/// times their <see cref="Strides"/>. With no columns there is one, numbered 0.
/// </summary>
internal sealed class Combinations
{
    private readonly IReadOnlyList<string?>[] _labels;

    private Combinations(IReadOnlyList<string?>[] labels)
    {
        _labels = labels;
        int[] strides = new int[labels.Length];
        for (int column = labels.Length - 1; column >= 0; column--)
        {
            strides[column] = Count;
            Count *= labels[column].Count;
        }

        Strides = strides;
    }

    public int Count { get; } = 1;

    public IReadOnlyList<int> Strides { get; }

    /// <summary>Null unless all of these columns have public labels.</summary>
    public static Combinations? Of(IEnumerable<Recoding> columns)
    {
        IReadOnlyList<string?>?[] labels = [.. columns.Select(column => column.PublicLabels)];
        return labels.Contains(null) ? null : new([.. labels.OfType<IReadOnlyList<string?>>()]);
    }

    public Label LabelOf(int number) => new(PartsOf(number));

    public string?[] PartsOf(int number) =>
        [.. _labels.Zip(Strides, (column, stride) => column[number / stride % column.Count])];
}
