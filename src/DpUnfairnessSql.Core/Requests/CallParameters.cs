using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Parsing;

namespace DpUnfairnessSql.Requests;

/// <summary>The positional parameters: what to measure, and for how much.</summary>
internal static class CallParameters
{
    // DuckDB plans a query for each.
    private const int MaxCriteria = 1000;

    public static Parameter<SourceName> Source { get; } = new("source", given => new(given.Text()));

    public static Parameter<IReadOnlyList<string>> Protected { get; } = new("protected", given => given.Texts());

    public static Parameter<IReadOnlyList<string>> Outcome { get; } = new("outcome", given => given.Texts());

    public static Parameter<IReadOnlyList<string>> Admissible { get; } = new("admissible", given => given.Texts());

    public static Parameter<IReadOnlyList<Criterion>> Criteria { get; } = new("criteria", ReadCriteria);

    public static Parameter<Epsilon> Epsilon { get; } =
        new("epsilon", given => given.Number() is 0 ? Noise.Epsilon.Zero : Noise.Epsilon.Of(given.Number()));

    public static IReadOnlyList<Parameter> OfOneCriterion { get; } = [Source, Protected, Outcome, Admissible, Epsilon];

    public static IReadOnlyList<Parameter> OfSet { get; } = [Source, Criteria, Epsilon];

    public static Criterion ReadCriterion(Arguments arguments) =>
        new(arguments.Get(Protected), arguments.Get(Outcome), arguments.Get(Admissible));

    private static IReadOnlyList<Criterion> ReadCriteria(Argument given)
    {
        IReadOnlyList<string> texts = given.SomeTexts();
        if (texts.Count > MaxCriteria)
        {
            throw given.Invalid(
                $"a call may have {MaxCriteria} criteria, not {texts.Count}", "Split them between calls");
        }

        return [.. texts.Select(Criterion.Parse)];
    }
}
