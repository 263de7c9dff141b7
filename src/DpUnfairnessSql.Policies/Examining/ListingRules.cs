namespace DpUnfairnessSql.Policies.Examining;

/// <summary>Holds what a call lists against the whole source. A misspelling merges groups, which looks fair.</summary>
internal static class ListingRules
{
    private const int MostShown = 8;

    public static IEnumerable<Sign?> Of(ExaminedCall call, Census column) => column.Turnouts
        .Select(turnout => WithoutUnknown(call, column, turnout))
        .Select(turnout => NearMiss(column, turnout)
            ?? TakesNobody(column, turnout)
            ?? ExcludesNobody(column, turnout)
            ?? Unused(turnout));

    // The unknown join a protected column's labels, and have rules of their own.
    private static Turnout WithoutUnknown(ExaminedCall call, Census column, Turnout turnout) =>
        turnout.Listing.IsLabels && call.IsProtected(column) && call.Apart?.Unknown is ValueMatch unknown
            ? turnout with { Absent = [.. turnout.Absent.Where(text => !unknown.Values.Contains(text))] }
            : turnout;

    private static Sign? NearMiss(Census column, Turnout turnout)
    {
        Listing listing = turnout.Listing;
        IEnumerable<HeldValue> unlisted = column.Values.Where(value => !value.ListedBy.Contains(listing));
        IEnumerable<Sign> misses =
            from written in turnout.Absent
            from real in unlisted.Select(value => value.Text).OfType<string>()
            where Spellings.IsNearMiss(written, real)
            let cause = $"no row's '{column.Name}' matches '{written}'{Effect(column, turnout)}"
            select Slip(listing, cause, $"Check its spelling: the column has '{real}'");
        return misses.FirstOrDefault();
    }

    private static Sign? TakesNobody(Census column, Turnout turnout)
    {
        Listing listing = turnout.Listing;
        string cause = $"no row's '{column.Name}' matches {listing.Match}{Effect(column, turnout)}";
        return Taken(column, turnout) == 0 ? Slip(listing, cause, Advice(column, listing)) : null;
    }

    private static Sign? ExcludesNobody(Census column, Turnout turnout)
    {
        Listing listing = turnout.Listing;
        bool isPrecaution = listing.IsFilter && listing.Match.Values.All(text => IsPrecaution(listing, text));
        string cause = $"no row's '{column.Name}' matches {listing.Listed}, so its negation excludes nobody";
        return listing.Match.IsNegated && turnout.Held == 0 && !isPrecaution
            ? Slip(listing, cause, Advice(column, listing))
            : null;
    }

    private static Sign? Unused(Turnout turnout)
    {
        Listing listing = turnout.Listing;
        string[] absent = [.. turnout.Absent.Where(text => !IsPrecaution(listing, text)).Select(text => $"'{text}'")];
        string cause = $"no row's '{listing.Column}' is {string.Join(" or ", absent)}";
        Phrase remedy = $"Check the spelling in {listing.Option}, or take out what nobody has";
        return absent.Length == 0 ? null : new(ProblemCode.NoMatch, listing.Column, cause, remedy);
    }

    private static long Taken(Census column, Turnout turnout) =>
        turnout.Listing.Match.IsNegated ? column.ValuesInSource - turnout.Held : turnout.Held;

    private static string Effect(Census column, Turnout turnout) =>
        turnout.Listing.IsFilter && Taken(column, turnout) == 0 ? ", so the filter matches no row" : "";

    // Leaving out blanks and codes is what the warnings advise, and next month's rows may have none.
    private static bool IsPrecaution(Listing listing, string? text)
    {
        bool isCode = text is not null && Spellings.Codes.Contains(NumberText.ParseOrNull(text) ?? 0);
        return listing.Match.IsNegated && (isCode || Spellings.MeansMissing(text));
    }

    // The values of a column that has many may be people's names.
    private static string Advice(Census column, Listing listing)
    {
        string check = listing.Match.IsRange ? "Check the range" : "Check its spelling";
        IEnumerable<string> values = column.Values.Select(value => value.Text is null ? "NULL" : $"'{value.Text}'");
        return column.ValuesInSource <= MostShown ? $"{check}: the column holds {string.Join(", ", values)}" : check;
    }

    private static Sign Slip(Listing listing, string cause, string remedy) =>
        new(ProblemCode.NoMatch, listing.Column, cause, remedy) { IsSlip = true, Argument = listing.Argument };
}
