using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Policies.Examining;

/// <summary>Finds people without an answer who are counted as if they had one.</summary>
internal sealed class MissingRules(ExaminedCall call, Census column)
{
    public IEnumerable<Sign?> Signs => [Blanks(), Codes()];

    private Listing? Outcomes => column.Listings.FirstOrDefault(listing => listing.IsOutcome);

    private Bins? Bins => call.Plan.RecodingOf(column.Name).Bins;

    // A group called "unknown" is shown as one, but such an outcome is taken for a refusal.
    private Sign? Blanks()
    {
        bool IsBlank(HeldValue value) =>
            value.Text is null || (call.IsOutcome(column) && Spellings.MeansMissing(value.Text));

        bool isDeclared = call.Plan.RecodingOf(column.Name).Labels?.Contains(null) is true;
        IEnumerable<HeldValue> unnamed = column.Kept.Where(value => !value.IsNamed);
        HeldValue[] blanks = [.. unnamed.Where(value => IsBlank(value) && !(isDeclared && value.Text is null))];
        SetApart? apart = call.IsProtected(column) ? call.Apart : null;
        bool isUnknown = apart?.IsUnknown(new([null])) is true;
        if (!call.IsCompared(column) || isUnknown || blanks.Length == 0 || column.Labels == 0)
        {
            return null;
        }

        string what = string.Join(" or ", blanks.Select(value => value.Text is null ? "missing" : $"'{value.Text}'"));
        string group = Outcomes switch
        {
            Listing outcomes => $"{(blanks[0].IsTakenBy(outcomes) ? "" : "not ")}{outcomes.Argument}",
            null when call.Plan.RecodingOf(column.Name).Labels is not null => Label.Other,
            null => call.IsOutcome(column) ? "an outcome of their own" : "a group of their own",
        };
        Mention without = Sign.Without(column.Name, blanks.Select(value => value.Text));
        Phrase naming = Outcomes is null
            ? (Phrase)$"list it in {new Mention("labels")}"
            : (Phrase)$"name it in {Outcomes.Option} or in its negation";
        Phrase leaving = apart is null
            ? (Phrase)$"Leave them out with {without}"
            : (Phrase)$"Set them apart with NULL in {new Mention("unknown")}, leave them out with {without}";
        Phrase people = call.Share(blanks.Sum(value => value.People), column);
        return new(
            ProblemCode.MissingValues,
            column.Name,
            $"'{column.Name}' is {what} for {people}, who count as {group}",
            $"{leaving} or, if it is a real answer, {naming}");
    }

    private Sign? Codes()
    {
        bool isScale = Bins is { Period: null } || Outcomes is { Match.IsRangeOfNumbers: true };
        if (!isScale || column.OrdinaryNumbers is not (double least, double greatest))
        {
            return null;
        }

        // An edge that sets a number apart shows that the caller expects it.
        bool IsSetApart(double code) =>
            Bins is { Width: null } edges && (code < least ? edges.Parts(code, least) : edges.Parts(greatest, code));

        // On a scale from -3 to 3, the negative numbers are real.
        bool isSymmetric = least == 0 && greatest <= 3;
        bool IsFarOut(double code) => code > 0
            ? code > 2 * greatest
            : (least >= 0 && !isSymmetric) || code < 5 * Math.Min(least, -1);

        string[] codes =
        [
            .. from value in column.Kept
               let number = NumberText.ParseOrNull(value.Text ?? "") ?? 0
               where Spellings.Codes.Contains(number) && !value.IsNamed && IsFarOut(number) && !IsSetApart(number)
               select value.Text,
        ];
        return codes.Length == 0 ? null : new(
            ProblemCode.MissingValues,
            column.Name,
            $"'{column.Name}' holds {string.Join(" and ", codes)}, which may stand for a missing value, " +
            $"but is counted as a number",
            $"Leave those people out with {Sign.Without(column.Name, codes)} or, if the numbers are real, " +
            $"give {new Mention("bins")} an edge that sets them apart");
    }
}
