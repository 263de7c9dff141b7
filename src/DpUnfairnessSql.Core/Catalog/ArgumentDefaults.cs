using System.ComponentModel;
using DpUnfairnessSql.Mechanisms.Sum;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql;

/// <summary>The defaults that a program needs in order to label a result or plan its cost.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ArgumentDefaults
{
    /// <summary>The confidence of an interval.</summary>
    public static double Confidence => MeasureParameters.Confidence.Read(null);

    /// <summary>The delta that a call spends if it uses a threshold.</summary>
    public static double Delta => ReleaseParameters.Delta.Read(null);
}
