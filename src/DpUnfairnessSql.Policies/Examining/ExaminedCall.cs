using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Policies.Examining;

/// <summary>What the rules know of a call. None of it comes from the rows.</summary>
/// <param name="TableName">The source's name, as a reader should see it.</param>
/// <param name="Plan">What is counted, with its values spelt as the source has them.</param>
internal sealed record ExaminedCall(string TableName, CountPlan Plan)
{
    public bool IsGate { get; init; }

    /// <summary>The reference and the unknown, if the call compares rates.</summary>
    public SetApart? Apart { get; init; }

    public bool HasNoise { get; init; }

    public double MinPeople { get; init; }

    /// <summary>The columns that a * stands for. The user did not choose them, so they are not examined.</summary>
    public IReadOnlyList<string> ProxyCandidates { get; init; } = [];

    public bool IsUntypedFile { get; init; }

    /// <summary>Whether the user has said that labels which look alike are different.</summary>
    public bool HasExactLabels { get; init; }

    /// <summary>The columns whose values make the groups, outcomes, strata and segments.</summary>
    public IEnumerable<string> LabelColumns => Plan.LabelColumns
        .Select(column => column.Name)
        .Where(name => Plan.RecodingOf(name).MaxValue is null)
        .Except(ProxyCandidates, Names.Comparer);

    public bool IsProtected(Census column) => Has(criterion => criterion.Protected, column);

    public bool IsOutcome(Census column) => Has(criterion => criterion.Outcome, column);

    public bool IsCompared(Census column) => IsProtected(column) || IsOutcome(column);

    public bool IsInCriterion(Census column) => Has(criterion => criterion.Columns, column);

    public bool MakesLabels(Census column) => LabelColumns.Contains(column.Name, Names.Comparer);

    /// <summary>A private size is not shown even to the owner, who may paste a message anywhere.</summary>
    public Phrase Share(double people, Census column) =>
        Plan.HasPrivateSize ? "some people" : (Phrase)$"{people:N0} of {column.People:N0} people";

    private bool Has(Func<Criterion, IEnumerable<string>> role, Census column) =>
        MakesLabels(column) && Plan.Criteria.SelectMany(role).Contains(column.Name, Names.Comparer);
}
