using System.Diagnostics;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Measures;
using DpUnfairnessSql.Noise;
using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Guarded;

/// <summary>Holds an analyst's answer back, so that its time says next to nothing about any one person.</summary>
/// <remarks>
/// One person can switch a statistic from a quick path to a slow one. So the statistics get a slot that either path
/// fits, set by the number of cells alone, which one person changes by 1. A random wait, a thousand times as long as
/// one cell's share of the slot, hides that. Work that overruns doubles its slot, so that only the doublings show.
/// </remarks>
internal sealed class ResponseDelay(Request request)
{
    // Several times what the slowest closed-form method takes.
    private const double SecondsPerCell = 5e-6;
    private const double CellsInFixedCosts = 1000;

    // An engine's hash tables grow in steps, which take time in proportion to the cells.
    private const double ShareOfSlotInRandomWait = 0.1;

    private const double CellsThatHideCompiling = 100_000;

    private static readonly Cell[] MadeUpCells = [new(0, 0, 0, 9000), new(0, 0, 1, 4000), new(0, 1, 1, 7000)];

    private readonly int _passes = request.Mechanism.Passes;
    private long _start = Stopwatch.GetTimestamp();
    private double _cells;
    private bool _hasCounted;

    private double Worked => Stopwatch.GetElapsedTime(_start).TotalSeconds;

    /// <summary>Compiles every path of the statistics, since the first use of one takes longer than a slot.</summary>
    public static void WarmUp()
    {
        var cells = new CellList();
        cells.Cells.AddRange([new(0, 0, 0, 5), new(0, 0, 1, 2), new(0, 1, 1, 7)]);
        cells.Cells.AddRange([new(1, 0, 0, 9), new(1, 0, 1, 4), new(1, 1, 0, 8), new(1, 1, 2, 3), new(1, 2, 0, 30)]);
        cells.Cells.AddRange([new(2, 0, 0, 1), new(2, 0, 1, 1), new(2, 1, 0, 1), new(2, 1, 1, 1)]);
        var table = new CountTable(cells);
        var deadline = new Deadline(double.PositiveInfinity, CancellationToken.None);
        foreach (Measure measure in MeasureCatalog.WithoutSolver.All)
        {
            measure.Statistic(table, k: 500, deadline);
        }
    }

    /// <summary>When to answer, in seconds after the counting, if the work has taken this long.</summary>
    public static double Seconds(double cells, int passes, double worked, RandomBits random)
    {
        double slot = Slot(cells, passes);
        while (slot < worked)
        {
            slot *= 2;
        }

        // Two draws, since one alone would have a sharp lower edge.
        double scale = Slot(ShareOfSlotInRandomWait * cells, passes);
        return slot + (scale * (Exponential(random) + Exponential(random)));
    }

    /// <summary>Runs the call's own mechanism on made-up cells, for the same reason.</summary>
    public void Rehearse(CancellationToken cancellation)
    {
        CountPlan plan = request.Plan with { IsForAnalyst = true };
        if (request.Mechanism.DeclaredCells(plan) > CellsThatHideCompiling || plan.MaxCells < MadeUpCells.Length)
        {
            return;
        }

        CellList MadeUp(Tally tally)
        {
            var list = new CellList();
            string?[] spelling = [.. plan.SpelledColumns(tally).Select(_ => "0")];
            list.Cells.AddRange(MadeUpCells.Select(cell => cell with { Count = cell.Count * plan.People.Units }));
            list.Spellings.AddRange(MadeUpCells.Select(_ => spelling));
            return list;
        }

        var counts = new PrivateCounts(plan, [.. plan.Tallies.Select(MadeUp)], request.Source);
        var allowance = new Allowance(request.Cost.Epsilon, request.Cost.Delta, new SecureBits(), cancellation);
        request.Mechanism.Release(counts, allowance);
    }

    public void StartAfterCounting(IReadOnlyList<CellList> tallies)
    {
        _start = Stopwatch.GetTimestamp();
        _hasCounted = true;
        _cells = tallies.Max(tally => tally.Cells.Count) + request.Mechanism.DeclaredCells(request.Plan);
    }

    /// <param name="onOverrun">Hears how many seconds the work took, if that was more than its slot.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public void Wait(Action<double> onOverrun, CancellationToken cancellation)
    {
        double worked = Worked;
        double due = Seconds(_cells, _passes, worked, new SecureBits());
        if (_hasCounted && worked > Slot(_cells, _passes))
        {
            onOverrun(worked);
        }

        cancellation.WaitHandle.WaitOne((int)Math.Clamp(Math.Ceiling((due - Worked) * 1000), 0, int.MaxValue));
    }

    private static double Slot(double cells, int passes) => passes * SecondsPerCell * (CellsInFixedCosts + cells);

    private static double Exponential(RandomBits random)
    {
        const long Steps = 1L << 53;
        double uniform = ((double)random.Below(Steps) + 1) / Steps;
        return -Math.Log(uniform);
    }
}
