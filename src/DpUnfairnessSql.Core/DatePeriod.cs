namespace DpUnfairnessSql;

/// <summary>A calendar period that groups dates and timestamps. Each is labelled by its first day.</summary>
public enum DatePeriod
{
    /// <summary>A day. A timestamp with a time zone falls on its day in the call's <c>time_zone</c>.</summary>
    Day,

    /// <summary>A week, from Monday.</summary>
    Week,

    /// <summary>A month.</summary>
    Month,

    /// <summary>Three months, from January, April, July or October.</summary>
    Quarter,

    /// <summary>A year.</summary>
    Year,
}
