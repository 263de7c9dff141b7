using DpUnfairnessSql.Counting;

namespace DpUnfairnessSql.Policies.Examining;

/// <summary>One of a column's values, as the measures tell values apart.</summary>
/// <param name="Text">One of its spellings, or null for a missing value.</param>
/// <param name="People">Those who have it, among the rows that the filter keeps.</param>
/// <param name="Weight">What they weigh, under the cap on survey weights.</param>
/// <param name="ListedBy">The listings that name it, or whose range holds it.</param>
internal sealed record HeldValue(string? Text, double People, double Weight, IReadOnlyList<Listing> ListedBy)
{
    /// <summary>Whether the call names this very value, so that the caller knows of it.</summary>
    public bool IsNamed => ListedBy.Any(listing => !listing.Match.IsRange);

    public bool IsTakenBy(Listing listing) => ListedBy.Contains(listing) != listing.Match.IsNegated;
}

/// <summary>How a listing meets the whole source.</summary>
/// <param name="Listing">What the call gave.</param>
/// <param name="Held">How many of the column's values it lists, NULL included.</param>
/// <param name="Absent">Its texts that no row has.</param>
internal sealed record Turnout(Listing Listing, long Held, IReadOnlyList<string> Absent);

/// <summary>What a column holds. It is exact, so it is for the owner alone.</summary>
/// <remarks>A figure is of the rows that the filter keeps, unless it says that it is of the whole source.</remarks>
internal sealed record Census(string Name, string Type)
{
    /// <summary>
    /// The whole source's values: those that the call names, the likely codes, and then the commonest, up to a limit.
    /// </summary>
    public IReadOnlyList<HeldValue> Values { get; init; } = [];

    /// <summary>How many values the whole source has, NULL included.</summary>
    public long ValuesInSource { get; init; }

    public IReadOnlyList<Turnout> Turnouts { get; init; } = [];

    public double People { get; init; }

    /// <summary>The people for whom the column is NULL.</summary>
    public double Missing { get; init; }

    /// <summary>The people whose survey weight is above the cap.</summary>
    public double Capped { get; init; }

    /// <summary>How many values there are other than NULL.</summary>
    public long Labels { get; init; }

    /// <summary>The ends of a numeric column.</summary>
    public (double Least, double Greatest)? Numbers { get; init; }

    /// <summary>The same without <see cref="Spellings.Codes"/>.</summary>
    public (double Least, double Greatest)? OrdinaryNumbers { get; init; }

    /// <summary>The ends of a column of dates or timestamps.</summary>
    public (DateOnly First, DateOnly Last)? Days { get; init; }

    public bool IsNumeric => DuckDbValues.IsNumeric(Type);

    public bool HasDateType => DuckDbValues.IsDate(Type);

    public IEnumerable<Listing> Listings => Turnouts.Select(turnout => turnout.Listing);

    public IEnumerable<HeldValue> Kept => Values.Where(value => value.People > 0);

    /// <summary>The whole source's values that pass this column's own filter. No other column has a part.</summary>
    public IEnumerable<HeldValue> Admitted =>
        Values.Where(value => Listings.Where(listing => listing.IsFilter).All(value.IsTakenBy));

    public bool HasEveryValue => Values.Count == ValuesInSource;
}
