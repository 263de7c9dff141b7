using DpUnfairnessSql.Mechanisms.Audit;
using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Policies.Auditing;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Typed;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>The arguments of a command that measures, as the typed methods take them.</summary>
/// <param name="TableName">The source's name, as a reader should see it.</param>
/// <param name="Source">The source's name, quoted where it must be.</param>
/// <param name="Criteria">What to measure.</param>
/// <param name="Epsilon">What the command spends in all.</param>
/// <param name="Options">The named arguments.</param>
internal sealed record MeasureCall(
    string TableName,
    string Source,
    IReadOnlyList<Criterion> Criteria,
    double Epsilon,
    MeasureOptions Options)
{
    /// <summary>The columns that a * stands for. The user did not choose them, so they get no warnings.</summary>
    public IReadOnlyList<string> ProxyCandidates { get; init; } = [];

    /// <summary>The rule that the criterion and the options were made by, if any.</summary>
    public FairnessRule? Rule { get; private init; }

    /// <summary>Whether the outcome is split in two or is an amount, so that groups can be compared.</summary>
    public bool ComparesGroups => Options is not { Favorable: null, Adverse: null, MaxValue: null };

    /// <summary>The most delta that the command may spend in all.</summary>
    public double Delta => Options.Delta ?? ArgumentDefaults.Delta;

    /// <summary>The call that a rule makes of this one.</summary>
    public MeasureCall Under(FairnessRule rule)
    {
        (Criterion judged, MeasureOptions options) = rule.Gate(Criteria[0], Options);
        return this with { Criteria = [judged], Options = options, Rule = rule };
    }

    /// <summary>Runs some work. Its error names the rule's own argument, where that is at fault.</summary>
    public T AsAsked<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (UnfairnessException error) when (Rule?.AsAsked(error.Problem) is { } asked && asked != error.Problem)
        {
            throw new UnfairnessException(asked) { DependsOnData = error.DependsOnData };
        }
    }

    /// <summary>Asks for each measure of each criterion. No measure depends on which side of a split is good.</summary>
    public Request Audit(SqlFunction? function = null)
    {
        MeasureOptions options = Options is { Favorable: null, Adverse: ValueMatch adverse }
            ? Options with { Favorable = adverse, Adverse = null }
            : Options;
        return TypedCall.Of(function ?? AuditFunction.Audit, Source, Criteria, Epsilon, options).Request;
    }

    /// <summary>A call names all that it will spend, so that can be the cap of a guarded run with no ledger.</summary>
    public BudgetLedger OwnBudget() => BudgetLedger.InMemory(Math.Min(Epsilon, double.MaxValue), Delta);

    /// <summary>Asks for a verdict on the only criterion: one in all, or one for each segment shown.</summary>
    public Request Gate(double threshold) =>
        TypedCall.Of(GateFunctions.Gate, Source, Criteria[0], Epsilon, threshold, Options).Request;
}
