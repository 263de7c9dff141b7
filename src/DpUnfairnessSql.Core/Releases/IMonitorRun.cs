using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Releases;

/// <summary>A monitor's run that has been paid for. Disposing of it unfinished ends the monitor.</summary>
internal interface IMonitorRun : IDisposable
{
    /// <summary>The id of the monitor's one charge.</summary>
    long Charge { get; }

    /// <summary>Takes one check's counts, and releases nothing yet.</summary>
    void Add(Request request, PrivateCounts counts, CancellationToken cancellation);

    /// <summary>Decides, records that, and gives a row for each check in the order of their adding.</summary>
    IReadOnlyList<IResultRow> Finish();
}
