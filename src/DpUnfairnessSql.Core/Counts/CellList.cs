using System.Runtime.InteropServices;

namespace DpUnfairnessSql.Counts;

/// <summary>
/// An occupied cell. A role whose labels are public is numbered as <see cref="Combinations"/> says. The database
/// numbers any other by its own equality, and may leave gaps.
/// </summary>
/// <param name="Stratum">The admissible label, and the chunk if there is one.</param>
/// <param name="Protected">The protected label.</param>
/// <param name="Outcome">The outcome label.</param>
/// <param name="Count">Negative if a weight in the cell was not a count.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Cell(int Stratum, int Protected, int Outcome, long Count)
{
    /// <summary>The label of the <c>per</c> columns.</summary>
    public int Segment { get; init; }
}

/// <summary>One tally's private counts, as the database gave them.</summary>
internal sealed class CellList(int capacity = 0)
{
    /// <summary>2^53, so that a count is exact as a double and the measures fit in 128 bits.</summary>
    public const long MaxRows = 1L << 53;

    private const string NotACount =
        "a weight is NULL, negative, fractional or above 2^53; each must be a whole count of rows. " +
        "For survey weights, which may be fractions, give max_weight";

    public List<Cell> Cells { get; } = new(capacity);

    /// <summary>
    /// Each cell's text for each of <see cref="CountPlan.SpelledColumns"/>. Under a collation one label can have
    /// several spellings, and each has a cell of its own.
    /// </summary>
    public List<string?[]> Spellings { get; } = [];

    public static UnfairnessException EmptySource(string source) =>
        UnfairnessException.Of(
            ProblemCode.NothingToCompare, "source", column: null, $"'{source}' is empty: it has no rows to measure");

    public static UnfairnessException TooManyCells(int maxCells) => UnfairnessException.Of(
        ProblemCode.LimitExceeded,
        "source",
        column: null,
        $"the criterion has more occupied cells than the limit of {maxCells}",
        "Use bins or fewer columns, or raise the limit (MaxCells, --max-cells or DPFAIR_MAX_CELLS)");

    public static UnfairnessException TooManyForPrivateSize() =>
        BadWeight("the weights add up to more than 2^40 rows, the limit where the size is private");

    public static UnfairnessException TooManyForAmounts() =>
        BadWeight($"the weights add up to more than {People.MostDivided} rows, the limit for amounts");

    /// <summary>Returns n, if the counts are fit to measure.</summary>
    public long CheckedTotal(int maxCells, People? people = null)
    {
        if (Cells.Count > maxCells)
        {
            throw TooManyCells(maxCells);
        }

        long total = 0;
        foreach (Cell cell in Cells)
        {
            if (cell.Count < 0)
            {
                throw BadWeight(people?.MaxWeight is null ? NotACount : "a survey weight is NULL, negative or NaN");
            }

            if (cell.Count > MaxRows - total)
            {
                throw people is { HasAmounts: true }
                    ? TooManyForAmounts()
                    : BadWeight("the weights add up to more than 2^53 rows");
            }

            total += cell.Count;
        }

        return total;
    }

    private static UnfairnessException BadWeight(string cause) =>
        UnfairnessException.Of(ProblemCode.UnfitColumn, "weight", column: null, cause);
}
