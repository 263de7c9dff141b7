namespace DpUnfairnessSql.Counting;

/// <summary>DuckDB's SQL for instants. It ignores the connection's time zone, and no value makes it raise.</summary>
internal static class DuckDbTimes
{
    public static string IsInstant(string value) => $"typeof({value}) = 'TIMESTAMP WITH TIME ZONE'";

    /// <summary>What the zone's clocks show at a finite instant, as a TIMESTAMP.</summary>
    public static string ClockTime(string instant, Zone zone)
    {
        string typed = $"TRY_CAST({instant} AS TIMESTAMPTZ)";
        string inUtc = $"make_timestamp(epoch_us({typed}))";

        // UTC needs no ICU, which a host may lack. Far outside the years of our bins, an offset could overflow.
        return zone.IsUtc ? inUtc : $"""
            CASE
                WHEN {inUtc} BETWEEN TIMESTAMP '0001-01-01' AND TIMESTAMP '9999-12-31'
                    THEN timezone({SqlText.Literal(zone.Name)}, {typed})
                ELSE {inUtc}
            END
            """;
    }

    /// <summary>A text as a TIMESTAMP on the zone's clocks, or NULL. DuckDB's own cast would drop an offset.</summary>
    public static string ClockTimeOfText(string text, Zone zone) => $"""
        CASE
            WHEN regexp_matches({text}, ':[0-9.]+ *[-+A-Za-z]') THEN {ClockTime(text, zone)}
            ELSE TRY_CAST({text} AS TIMESTAMP)
        END
        """;
}
