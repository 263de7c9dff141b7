using DuckDB.NET.Data;

namespace DpUnfairnessSql.Cli.Auditing;

/// <summary>Makes the calls that an audit needs, within its stated cost.</summary>
internal sealed class Auditor(
    DuckDBConnection connection, MeasureCall call, CancellationToken cancellation)
{
    private bool SegmentsTakeDelta => call.Options.HasUndeclaredSegments();

    public Audit Release()
    {
        IReadOnlyList<MeasureResult> measures = ReleaseMeasures(call.Epsilon, call.Options.Delta);
        return Collect(measures, SegmentsTakeDelta ? call.Delta : 0);
    }

    /// <summary>Also releases each criterion's group rates or, if no outcome is favorable, its cells.</summary>
    public Audit ReleaseWithGroups()
    {
        Criterion[] criteria = [.. call.Criteria.Distinct()];
        int callsWithDelta = SegmentsTakeDelta
            ? criteria.Length + 1
            : criteria.Count(criterion => !call.Options.DeclaresAllOf(criterion));
        double delta = callsWithDelta > 0 ? call.Delta : 0;
        var shares = ReportBudget.Split(call.Epsilon, call.Delta, criteria.Length, callsWithDelta);

        // This takes several calls, and none is made unless all of them fit.
        Budgeting.CheckEpsilon(shares.CellEpsilon);
        Budgeting.RequireRoom(connection.PrivacyBudget(), call.Epsilon, delta);
        double? measureDelta = SegmentsTakeDelta ? shares.CellDelta : call.Options.Delta;
        IReadOnlyList<MeasureResult> measures = ReleaseMeasures(shares.MeasureEpsilon, measureDelta);

        ILookup<Criterion, TRow> ForEach<TRow>(Func<Criterion, ReportBudget, Task<IReadOnlyList<TRow>>> release) =>
            criteria
                .SelectMany(criterion => release(criterion, shares).GetAwaiter().GetResult(), KeyValuePair.Create)
                .ToLookup(released => released.Key, released => released.Value);

        bool hasFavorable = call.Options.Favorable is not null;
        ILookup<Criterion, GroupRateResult>? rates = hasFavorable ? ForEach(ReleaseRates) : null;
        ILookup<Criterion, CellResult>? cells = hasFavorable ? null : ForEach(ReleaseCells);
        return Collect(measures, delta) with { Rates = rates, Cells = cells, Shares = shares };
    }

    private IReadOnlyList<MeasureResult> ReleaseMeasures(double epsilon, double? delta)
    {
        MeasureOptions options = call.Options with { Delta = delta, MinPeople = null };
        return (call with { Epsilon = epsilon, Options = options }).Audit(connection, cancellation);
    }

    private Task<IReadOnlyList<GroupRateResult>> ReleaseRates(Criterion criterion, ReportBudget shares)
    {
        MeasureOptions options = CountingOptions(criterion, shares) with
        {
            Favorable = call.Options.Favorable,
            MinPeople = call.Options.MinPeople,
            Confidence = call.Options.Confidence,
            Sampling = call.Options.Sampling,
        };
        return connection.GroupRatesAsync(call.Source, criterion, shares.CellEpsilon, options, cancellation);
    }

    private Task<IReadOnlyList<CellResult>> ReleaseCells(Criterion criterion, ReportBudget shares)
    {
        // Every released cell, since the outcome rates need them all.
        MeasureOptions options = CountingOptions(criterion, shares) with { K = int.MaxValue };
        return connection.UnfairnessCellsAsync(call.Source, criterion, shares.CellEpsilon, options, cancellation);
    }

    private MeasureOptions CountingOptions(Criterion criterion, ReportBudget shares) => new()
    {
        Bins = call.Options.Bins?.Where(bins => call.Options.GroupsBy(criterion, bins.Key)).ToDictionary(),
        Labels = call.Options.Labels?.Where(labels => call.Options.GroupsBy(criterion, labels.Key)).ToDictionary(),
        Weight = call.Options.Weight,
        MaxWeight = call.Options.MaxWeight,
        Person = call.Options.Person,
        Filter = call.Options.Filter,
        Per = call.Options.Per,
        PrivateSize = call.Options.PrivateSize,
        TimeZone = call.Options.TimeZone,
        Delta = shares.CellDelta,
    };

    private Audit Collect(IReadOnlyList<MeasureResult> measures, double delta)
    {
        return new()
        {
            Title = call.TableName,
            Criteria = [.. call.Criteria.Distinct()],
            Measures = measures,
            Epsilon = call.Epsilon,
            Delta = delta,
            Confidence = call.Options.Confidence ?? ArgumentDefaults.Confidence,
            Budget = connection.PrivacyBudget(),
            HasPrivateSize = call.HasPrivateSize,
            Filters = call.FilterTexts,
            SegmentColumns = call.Options.Per ?? [],
            DeclaredColumns = [.. call.Options.Labels?.Keys ?? []],
            Person = call.Options.Person,
            MaxWeight = call.Options.MaxWeight,
            SegmentsArePeriods = call.Options.Per is [string column] && call.Options.BinsOf(column)?.Period is not null,
        };
    }
}
