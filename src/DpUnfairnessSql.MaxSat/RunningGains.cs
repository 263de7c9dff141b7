using DpUnfairnessSql.Measures;

namespace DpUnfairnessSql.MaxSat;

/// <summary>The inner loop of both enumerations: what each line gains from the lines chosen across it.</summary>
internal sealed class RunningGains(int lines, Deadline deadline)
{
    private const int StepsBetweenChecks = 1_000_000;

    private readonly long[] _totals = new long[lines];
    private long _stepsToCheck = StepsBetweenChecks;

    /// <summary>The most that the lines above zero have gained together.</summary>
    public long Best { get; private set; }

    /// <summary>Adds a chosen line's gains, or with a sign of -1 takes them off again.</summary>
    public void Add(ReadOnlySpan<long> change, long sign)
    {
        Span<long> totals = _totals;
        long sum = 0;
        for (int i = 0; i < totals.Length; i++)
        {
            long total = totals[i] + unchecked(sign * change[i]);
            totals[i] = total;

            // The mask keeps a positive total and clears a negative one, without a branch.
            sum += total & ~(total >> 63);
        }

        Best = Math.Max(Best, sum);
        _stepsToCheck -= totals.Length;
        if (_stepsToCheck <= 0)
        {
            deadline.ThrowIfPassed();
            _stepsToCheck = StepsBetweenChecks;
        }
    }
}
