using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Policies.Examining;

/// <summary>Holds <c>reference</c> and <c>unknown</c> against the whole source.</summary>
/// <remarks>They are no <see cref="Listing"/>s, since they match labels, and not values of the column's type.</remarks>
internal sealed class SetApartRules(ExaminedCall call, Census[] columns)
{
    public IEnumerable<Sign?> Signs =>
        from named in call.Apart?.Matches ?? []
        from text in named.Match.Values.OfType<string>()
        group named.Column by (named.GivenBy, Text: text) into asked
        let sought = columns.Where(column => asked.Contains(column.Name, Names.Comparer)).ToArray()
        where sought.Length > 0 && sought.All(column => Lacks(column, asked.Key.Text))
        select Absent(asked.Key.GivenBy, asked.Key.Text, sought);

    private static Sign? Absent(Parameter givenBy, string written, Census[] sought)
    {
        string? meant = sought.SelectMany(TextsOf).FirstOrDefault(real => Spellings.IsNearMiss(written, real));
        bool isSlip = meant is not null || givenBy == SetApart.ReferenceParameter;
        string names = string.Join(" or ", sought.Select(column => $"'{column.Name}'"));
        string remedy = meant is null ? "Check its spelling" : $"Check its spelling: the column has '{meant}'";

        // Next month's rows may have nobody whose group is not known.
        return !isSlip && Spellings.MeansMissing(written)
            ? null
            : new(ProblemCode.NoMatch, sought[0].Name, $"no row's {names} matches '{written}'", remedy)
            {
                IsSlip = isSlip,
                Argument = givenBy.Name,
            };
    }

    private static IEnumerable<string> TextsOf(Census column) =>
        column.Values.Select(value => value.Text).OfType<string>();

    // A bin's label is checked against the bins, and an empty bin is no slip.
    private bool Lacks(Census column, string text) => column.HasEveryValue
        && call.Plan.RecodingOf(column.Name).Bins is null
        && SetApart.NotAmong([.. TextsOf(column)], text).Any();
}
