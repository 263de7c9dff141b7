namespace DpUnfairnessSql;

/// <summary>The kinds of <see cref="Problem"/>.</summary>
public enum ProblemCode
{
    /// <summary>An argument, an option or a policy's key is wrong in itself, or does not go with another.</summary>
    InvalidArgument,

    /// <summary>No table, column, sheet or key has that name.</summary>
    UnknownName,

    /// <summary>A file, a table or a server cannot be read as given.</summary>
    UnreadableSource,

    /// <summary>How a source was read, where it could have been read otherwise.</summary>
    SourceReading,

    /// <summary>A column's type or values do not fit what the call does with it.</summary>
    UnfitColumn,

    /// <summary>No row has a value that the call names.</summary>
    NoMatch,

    /// <summary>The table is empty, or a column has nothing to compare.</summary>
    NothingToCompare,

    /// <summary>A column has missing values.</summary>
    MissingValues,

    /// <summary>A column has too many labels for its people, or one label in several spellings.</summary>
    SplitLabels,

    /// <summary>People may have less privacy than epsilon says.</summary>
    WeakPrivacy,

    /// <summary>The call passes a limit on cells, segments or time.</summary>
    LimitExceeded,

    /// <summary>The privacy budget has too little left.</summary>
    BudgetExceeded,

    /// <summary>The ledger cannot be used as given.</summary>
    Ledger,

    /// <summary>The functions cannot be added to this database.</summary>
    Setup,

    /// <summary>An asserted gate did not pass.</summary>
    NotPassed,

    /// <summary>The call was refused for a cause that only the curator may know.</summary>
    Withheld,
}

/// <summary>How serious a <see cref="Problem"/> is.</summary>
public enum Severity
{
    /// <summary>It stopped the call.</summary>
    Error,

    /// <summary>The result may mislead. A warning may depend on the rows, so it is not for publishing.</summary>
    Warning,

    /// <summary>Something was decided for the caller. A note is not for publishing either.</summary>
    Note,
}

/// <summary>The ways in which a caller writes an option.</summary>
public enum Notation
{
    /// <summary>In SQL or C#: <c>min_people := 10</c>.</summary>
    Code,

    /// <summary>For <c>dpfair</c>: <c>--min-people 10</c>.</summary>
    CommandLine,

    /// <summary>In a policy file: <c>min_people: 10</c>.</summary>
    Policy,

    /// <summary>For the Python module: <c>min_people=10</c>.</summary>
    Python,
}
