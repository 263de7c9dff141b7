namespace DpUnfairnessSql.Policies.Examining;

/// <summary>Finds one answer, or one group, that a column writes in several ways which count apart.</summary>
internal sealed class SpellingRules(ExaminedCall call, Census column)
{
    // Among more values than this, NO may be Norway.
    private const int MostAnswers = 8;

    public IEnumerable<Sign?> Signs => column.IsNumeric || column.HasDateType ? [] : [TwoAnswers() ?? TwoSpellings()];

    private IEnumerable<HeldValue> Texts => column.Values.Where(value => !Spellings.MeansMissing(value.Text));

    private Sign? TwoAnswers()
    {
        HeldValue[] answers = [.. Texts.Where(value => Spellings.TruthOf(value.Text!) is not null)];
        bool hasOnlyAnswers = answers.Length == Texts.Count();

        // Beside other labels, F and N may be female and nonbinary.
        bool AreOneAnswer(string left, string right) =>
            left != right
            && Spellings.TruthOf(left) == Spellings.TruthOf(right)
            && (hasOnlyAnswers || left[0] == right[0] || IsPlain(left, right) || IsPlain(right, left));
        static bool IsPlain(string word, string other) => word.Length > 1 && other is not ("t" or "f");

        IEnumerable<Sign> signs =
            from pair in PairsApart(column.ValuesInSource <= MostAnswers ? answers : [])
            where AreOneAnswer(Spellings.Folded(pair.First.Text!), Spellings.Folded(pair.Second.Text!))
            select Split(pair, "which mean the same") with { IsSlip = true };
        return signs.FirstOrDefault();
    }

    private Sign? TwoSpellings()
    {
        // What a column's own filter drops is of interest, since it may drop one spelling of what it was to keep.
        IEnumerable<Sign> signs =
            from spellings in Texts.GroupBy(value => Spellings.Meaning(value.Text!))
            from pair in PairsApart([.. spellings])
            where Matters(pair.First) && Matters(pair.Second)
            select Split(pair, "which look like one label");
        return call.HasExactLabels ? null : signs.FirstOrDefault();
    }

    private bool Matters(HeldValue value) => value.People > 0 || !IsAdmitted(value);

    private bool IsAdmitted(HeldValue value) => column.Listings.Where(listing => listing.IsFilter).All(value.IsTakenBy);

    private IEnumerable<(HeldValue First, HeldValue Second)> PairsApart(HeldValue[] values) => values
        .SelectMany((first, place) => values.Skip(place + 1).Select(second => (first, second)))
        .Where(pair => CountApart(pair.first, pair.second));

    /// <summary>Whoever lists both has seen both, even where they stay two labels.</summary>
    private bool CountApart(HeldValue first, HeldValue second)
    {
        if (!IsAdmitted(first) && !IsAdmitted(second))
        {
            return false;
        }

        bool IsSplitBy(Listing listing) => first.IsTakenBy(listing) != second.IsTakenBy(listing);
        bool isRecoded = column.Listings.Any(listing => !listing.IsFilter);
        bool areBothListed = first.ListedBy.Intersect(second.ListedBy).Any();
        return column.Listings.Any(IsSplitBy) || (call.MakesLabels(column) && !isRecoded && !areBothListed);
    }

    private Sign Split((HeldValue First, HeldValue Second) pair, string likeness)
    {
        Listing? splitting = column.Listings.FirstOrDefault(
            listing => pair.First.IsTakenBy(listing) != pair.Second.IsTakenBy(listing));
        Phrase listBoth = splitting is { IsLabels: false }
            ? (Phrase)$"list both in {splitting.Option}"
            : (Phrase)$"list both in {new Mention("labels")} if they differ";
        return new(
            ProblemCode.SplitLabels,
            column.Name,
            $"'{column.Name}' has both '{pair.First.Text}' and '{pair.Second.Text}', {likeness} but count apart",
            $"Write them in one way, or {listBoth}");
    }
}
