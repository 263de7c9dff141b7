using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Releases;

/// <summary>
/// A way from private counts to rows that may leave, with its options settled. It holds nothing private.
/// </summary>
internal abstract class Mechanism
{
    public abstract IReadOnlyList<Criterion> Criteria { get; }

    /// <summary>The tables of counts that it needs, each once.</summary>
    public virtual IReadOnlyList<Tally> Tallies => [.. Criteria.Select(criterion => new Tally(criterion))];

    /// <summary>The optional columns of its result that it fills.</summary>
    public virtual IEnumerable<ResultColumn> ExtraColumns => [];

    /// <summary>Why it may fail on this machine, whatever the data.</summary>
    public virtual IEnumerable<string> Caveats => [];

    /// <summary>Whether it must be told which of the source's columns are BOOLEAN.</summary>
    public virtual bool NeedsBooleans => false;

    /// <inheritdoc cref="CountPlan.JoinsSpellings"/>
    public virtual bool JoinsSpellings => false;

    /// <summary>Whether it needs the table's size, which must first be released if it is private.</summary>
    public virtual bool NeedsSize => true;

    /// <summary>Whether it runs a solver, whose time and success depend sharply on the data.</summary>
    public virtual bool UsesSolver => false;

    /// <summary>Whether its intervals cover the process behind the table, as <c>sampling</c> asks.</summary>
    public virtual bool CoversProcess => false;

    /// <summary>How many times it goes through a tally's cells.</summary>
    public virtual int Passes => Criteria.Count;

    /// <summary>Whether it leaves out what is under a threshold. Only then does it spend delta.</summary>
    public virtual bool UsesThreshold(CountPlan plan) => false;

    /// <summary>How many cells it goes through even if they are empty, since the arguments declare them.</summary>
    public virtual double DeclaredCells(CountPlan plan) => 0;

    public virtual bool NeedsLabels(CountPlan plan) => false;

    /// <summary>If it runs under a monitor, which pays in its own way: that run.</summary>
    public virtual IMonitorRun? BeginMonitor(Request request, ReleasePath path) => null;

    /// <summary>Why its result may mislead, from the arguments alone.</summary>
    public virtual IEnumerable<Problem> Warnings(CountPlan plan) => [];

    /// <summary>Adds to a plan what its own parameters ask of the counting.</summary>
    public virtual CountPlan Refine(CountPlan plan) => plan;

    /// <summary>Null if it can answer from a snapshot's sums. Otherwise what it is that cannot.</summary>
    public virtual string? UnfitForSnapshot => "this function";

    /// <summary>Refuses a way of counting for which it has no proof.</summary>
    public virtual void RequireFits(CountPlan plan)
    {
    }

    /// <summary>
    /// Refuses cells that would look fair for lack of anything to compare. That is free and has no noise, so it is
    /// only for an owner's whole source.
    /// </summary>
    public virtual void RequireSomethingToCompare(CountPlan plan, List<Cell> cells)
    {
    }

    /// <summary>
    /// Must be differentially private within the allowance, with the proof beside it. Where the size is private,
    /// adding a person may cost only half of that, summed over the segments that they are in.
    /// </summary>
    public abstract IReadOnlyList<IResultRow> Release(PrivateCounts counts, Allowance allowance);

    /// <summary>Sees all of a call's released rows. It may add to them, or raise a verdict in their place.</summary>
    public virtual IReadOnlyList<IResultRow> Conclude(IReadOnlyList<IResultRow> rows, CountPlan plan, Epsilon epsilon)
    {
        RaiseVerdict(rows, epsilon);
        return rows;
    }

    /// <summary>Raises the verdict, if any, that takes the place of these concluded rows.</summary>
    public virtual void RaiseVerdict(IReadOnlyList<IResultRow> rows, Epsilon epsilon)
    {
    }
}
