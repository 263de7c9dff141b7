namespace DpUnfairnessSql.Counts;

/// <summary>Who counts as one person. Engines count in units: a person has at most <see cref="Units"/>.</summary>
/// <param name="Weight">The column that holds each row's count of people, or its survey weight.</param>
internal sealed record People(string? Weight)
{
    /// <summary>Every number up to 16 divides this, so most people's rows share it without rounding.</summary>
    public const long UnitsOfDividedPerson = 720_720;

    /// <summary>As many people as can be divided without their units passing 2^53.</summary>
    public const long MostDivided = CellList.MaxRows / UnitsOfDividedPerson;

    public static People OnePerRow { get; } = new(Weight: null);

    /// <summary>
    /// The columns that tell people apart, if any do. Of a person's j rows, the c in one cell weigh ⌊units·c/j⌋.
    /// A row whose id is NULL in every part is a person of its own. Otherwise NULL is a value like any other.
    /// </summary>
    public IReadOnlyList<string>? Id { get; init; }

    /// <summary>For survey weights. A row is one person, of ⌊units·min(weight, this)/this⌋.</summary>
    public double? MaxWeight { get; init; }

    /// <summary>Whether the outcome is an amount, which divides each row's units between its two labels.</summary>
    public bool HasAmounts { get; init; }

    public long Units => Id is null && MaxWeight is null && !HasAmounts ? 1 : UnitsOfDividedPerson;

    /// <summary>The most groups or segments that one person can be in, and without amounts the most cells.</summary>
    public long MostCells => Id is null ? 1 : Units;

    /// <summary>The most cells that one row can be in.</summary>
    public int CellsOfRow => HasAmounts ? 2 : 1;

    /// <summary>Allowances for rounding grow with the largest size. This keeps them under 2% of the noise.</summary>
    public long MostUnitsOfPrivateSize => Units == 1 ? 1L << 40 : CellList.MaxRows;

    public IReadOnlyList<CountedColumn> Columns => this switch
    {
        { Id: not null } => [.. Id.Select(part => new CountedColumn(part, "person"))],
        { Weight: string weight } => [new(weight, "weight") { NumericFor = "weight" }],
        _ => [],
    };

    /// <summary>Units as users see them: in people, or in the survey weights' own size.</summary>
    public double FromUnits(double units) => units * (MaxWeight ?? 1) / Units;

    public double ToUnits(double people) => people * Units / (MaxWeight ?? 1);
}
