using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Mechanisms.Gate;
using DpUnfairnessSql.Mechanisms.Sum;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Sources;

namespace DpUnfairnessSql.Guarded;

/// <summary>Holds an analyst's call to what a table publishes. It refuses from public facts alone.</summary>
internal sealed class Admission(Publication table, Request asked)
{
    // With a shorter one, an analyst could tune a refusal to answer a question about a few rows.
    private const double MinTimeoutSeconds = 1;

    private readonly CountPlan _plan = asked.Plan;
    private readonly RecodingsInForce _recodings = new(table, asked.Plan);

    /// <summary>The call's arguments, with the curator's imposed.</summary>
    public Arguments Admit(Arguments arguments)
    {
        RequireCuratorsPeople(arguments);
        RequireNoMonitor(arguments);
        RequireRowsForChunks();
        RequirePublished();
        RequireCuratorsZone(arguments);
        RequireSolverUnsteered();

        Arguments imposed = _recodings.ImposeOn(arguments)
            .With(CallParameters.Source, table.Name)
            .With(CountParameters.Weight, table.People.Weight)
            .With(CountParameters.MaxWeight, table.People.MaxWeight?.ToText())
            .With(CountParameters.Person, CountParameters.PersonArgument(null, table.People.Id));
        imposed = arguments.Has(CountParameters.TimeZone)
            ? imposed
            : imposed.With(CountParameters.TimeZone, table.Zone.Name);
        if (table.HasPrivateSize)
        {
            imposed = imposed.With(CountParameters.PrivateSize, ArgumentWriter.Flag(true));
        }

        bool isTimeoutTooShort = asked.Mechanism.UsesSolver
            && arguments.Get(MeasureParameters.TimeoutSeconds) < MinTimeoutSeconds;
        return isTimeoutTooShort ? imposed.With(MeasureParameters.TimeoutSeconds, MinTimeoutSeconds.ToText()) : imposed;
    }

    // A weight or an id of the analyst's choice would let one person count for many, past every sensitivity.
    private void RequireCuratorsPeople(Arguments arguments)
    {
        const string OnlyCurator = "in a guarded session only the curator says";
        if (_plan.People.Weight is string weight && !Names.Comparer.Equals(weight, table.People.Weight))
        {
            throw CountParameters.Weight.Invalid($"{OnlyCurator} which column is a weight");
        }

        if (_plan.People.MaxWeight is double most && most != table.People.MaxWeight)
        {
            throw CountParameters.MaxWeight.Invalid($"{OnlyCurator} how much one person may weigh");
        }

        if (_plan.People.Id?.ToHashSet(Names.Comparer).SetEquals(table.People.Id ?? []) is false)
        {
            throw CountParameters.Person.Invalid($"{OnlyCurator} which column tells people apart");
        }

        bool isPrivate = table.HasPrivateSize || table.People.Units > 1;
        if (isPrivate && arguments.Has(CountParameters.PrivateSize) && !_plan.IsSizeDeclaredPrivate)
        {
            throw CountParameters.PrivateSize.Invalid($"the curator has made the size of '{table.Name}' private");
        }

        if (_plan.HasPrivateSize && !table.FitsPrivateSize())
        {
            throw CellList.TooManyForPrivateSize();
        }

        if (_plan.People.HasAmounts && !table.FitsAmounts())
        {
            throw CellList.TooManyForAmounts();
        }
    }

    // Another zone would move the edges of the curator's bins, or the times that the curator's labels name.
    private void RequireCuratorsZone(Arguments arguments)
    {
        bool IsRecodedDate(CountedColumn column) => table.RecodingOf(column.Name) != Recoding.None
            && table.Published[column.Name].IsDate;

        bool isOwn = arguments.Has(CountParameters.TimeZone) && _plan.Zone.Name != table.Zone.Name;
        if (isOwn && _plan.Columns.FirstOrDefault(IsRecodedDate) is CountedColumn dates)
        {
            throw CountParameters.TimeZone.Invalid(
                $"the curator has grouped '{dates.Name}' in {table.Zone.Name}, and that cannot be replaced");
        }
    }

    private void RequireNoMonitor(Arguments arguments)
    {
        if (arguments.Has(MonitorSettings.Name) && !table.IsForItsCurator)
        {
            throw MonitorSettings.Name.Invalid(
                "is not offered in a guarded session, where free calls could be timed without limit");
        }
    }

    private void RequireRowsForChunks()
    {
        bool isChunked = _plan.Tallies.Any(tally => tally.ChunkSize is not null);
        if (isChunked && (table.People.Weight is not null || !table.Source.HasRowOrder))
        {
            string reason = table.Source.HasRowOrder ? "is already grouped" : "is on a server, whose rows have none";
            throw MeasureParameters.ChunkSize.Invalid($"needs a row order, and '{table.Name}' {reason}");
        }
    }

    private void RequirePublished()
    {
        // A plan tells its columns apart without regard to case, though a server may not.
        var seen = new Dictionary<string, SourceColumn>(Names.Comparer);
        foreach (SourceColumn column in table.PeopleColumns)
        {
            seen[column.Name] = column;
        }

        IEnumerable<(string, string)> filtered = _plan.Filter.Keys.Select(name => (CountParameters.Filter.Name, name));
        foreach ((string argument, string name) in _plan.LabelColumnsByRole.Concat(filtered))
        {
            SourceColumn column = table.Published.Find(name, argument, "published column", table.Name);
            if (!seen.TryAdd(name, column) && seen[name] != column)
            {
                throw UnfairnessException.InArgument(
                    argument, $"'{name}' differs only in letter case from another column of this call");
            }
        }

        foreach (CountedColumn needed in _plan.Columns)
        {
            seen[needed.Name].RequireFits(needed);
        }
    }

    // A recoding can make one person decide whether the solver has 17 labels or 18, and so whether it refuses.
    private void RequireSolverUnsteered()
    {
        if (asked.Mechanism.UsesSolver && !table.AllowsCustomMaxSat && _recodings.AnalystsOwn is Parameter own)
        {
            throw MeasureParameters.Method.Invalid(
                $"in a guarded session MaxSAT cannot go with your own {own.Name}, because whether it finishes could " +
                "reveal one person's value",
                "Use method := 'proportional', or ask the curator to declare the bins " +
                "or to set AllowCustomMaxSat (--allow-custom-maxsat)");
        }
    }
}
