namespace DpUnfairnessSql.Policies.Report.Findings;

/// <summary>Where a group's ratio or gap stands against the line. The worst comes first.</summary>
internal enum Standing
{
    /// <summary>The whole interval is on the unfair side of the line.</summary>
    Beyond,

    /// <summary>The interval lies on both sides of it.</summary>
    Unsure,

    /// <summary>The group is too small to compare.</summary>
    TooSmall,

    /// <summary>No other group of its stratum is large enough to compare it with.</summary>
    Alone,

    /// <summary>The whole interval is at the line or on its fair side.</summary>
    Within,

    /// <summary>Its people's group is not known, so it is compared with nobody.</summary>
    Unknown,
}
