namespace DpUnfairnessSql.Policies.Examining;

/// <summary>Something in the rows that may make a result mislead, and the way out.</summary>
internal sealed record Sign(ProblemCode Code, string? Column, Phrase Cause, Phrase Remedy)
{
    /// <summary>
    /// Whether it is so likely a mistake that the call should stop. An error is free and has no noise, and a filter may
    /// keep one person. So a slip must follow from one column of the whole source, never from the rows that are kept.
    /// </summary>
    public bool IsSlip { get; init; }

    public string? Argument { get; init; }

    /// <summary>The filter that leaves out the people who have these values.</summary>
    public static Mention Without(string column, IEnumerable<string?> values)
    {
        static string Typed(string? text) => text switch
        {
            null => "NULL",
            _ when text != text.Trim() || text.ToUpperInvariant() is "" or "NULL" => Names.Quote(text),
            _ => text,
        };

        string?[] texts = [.. values];
        var match = ValueMatch.Not(ValueMatch.OfTexts("filter", texts));
        return new("filter", $"{match}", column) { OnCommandLine = $"!{string.Join(',', texts.Select(Typed))}" };
    }

    /// <summary>A source of private size may itself be one person's row, so nothing in it stops a call.</summary>
    public Problem AsProblem(CountPlan plan)
    {
        bool isError = IsSlip && !plan.IsSizeDeclaredPrivate;
        string ending = isError ? "Nothing was spent. This error is not private." : "This warning is not private.";
        return new(Code, Cause)
        {
            Severity = isError ? Severity.Error : Severity.Warning,
            Argument = Argument,
            Column = Column,
            RemedyPhrase = $"{Remedy}. {ending}",
        };
    }
}
