using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Releases;

/// <summary>A mechanism that runs another, and so needs what that one needs.</summary>
internal abstract class WrappingMechanism(Mechanism inner) : Mechanism
{
    public override IReadOnlyList<Criterion> Criteria => inner.Criteria;

    public override IReadOnlyList<Tally> Tallies => inner.Tallies;

    public override IEnumerable<ResultColumn> ExtraColumns => inner.ExtraColumns;

    public override IEnumerable<string> Caveats => inner.Caveats;

    public override bool JoinsSpellings => inner.JoinsSpellings;

    public override bool UsesSolver => inner.UsesSolver;

    public override bool CoversProcess => inner.CoversProcess;

    public override int Passes => inner.Passes;

    public override string? UnfitForSnapshot => inner.UnfitForSnapshot;

    protected Mechanism Inner => inner;

    public override bool UsesThreshold(CountPlan plan) => inner.UsesThreshold(plan);

    public override double DeclaredCells(CountPlan plan) => inner.DeclaredCells(plan);

    public override void RequireFits(CountPlan plan) => inner.RequireFits(plan);

    public override bool NeedsLabels(CountPlan plan) => inner.NeedsLabels(plan);

    public override IEnumerable<Problem> Warnings(CountPlan plan) => inner.Warnings(plan);

    public override IReadOnlyList<IResultRow> Conclude(
        IReadOnlyList<IResultRow> rows, CountPlan plan, Epsilon epsilon) => inner.Conclude(rows, plan, epsilon);

    public override void RaiseVerdict(IReadOnlyList<IResultRow> rows, Epsilon epsilon) =>
        inner.RaiseVerdict(rows, epsilon);
}
