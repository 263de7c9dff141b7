using System.ComponentModel;

namespace DpUnfairnessSql;

/// <summary>A column that a call reads.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record CountedColumn
{
    internal CountedColumn(string name, string argument)
    {
        Name = name;
        Argument = argument;
    }

    /// <summary>The name, as the call gave it.</summary>
    public string Name { get; }

    /// <summary>The argument that named it, such as <c>protected</c> or <c>weight</c>.</summary>
    public string Argument { get; }

    /// <summary>Whether it must hold numbers, for bins, a range, or to weigh rows.</summary>
    public bool MustBeNumeric => NumericFor is not null;

    /// <summary>Whether it must hold dates or timestamps, for bins or a range.</summary>
    public bool MustBeDates => DatesFor is not null;

    /// <summary>The argument that needs it to hold numbers, if one does.</summary>
    internal string? NumericFor { get; init; }

    /// <summary>The argument that needs it to hold dates, if one does.</summary>
    internal string? DatesFor { get; init; }

    internal CountedColumn Binned(Bins? bins) => bins switch
    {
        { Period: not null } => this with { DatesFor = "bins" },
        not null => this with { NumericFor = "bins" },
        null => this,
    };

    internal CountedColumn ComparedWith(ValueMatch? match, string argument) => match switch
    {
        { IsRangeOfNumbers: true } => this with { NumericFor = NumericFor ?? argument },
        { IsRangeOfDates: true } => this with { DatesFor = DatesFor ?? argument },
        _ => this,
    };
}
