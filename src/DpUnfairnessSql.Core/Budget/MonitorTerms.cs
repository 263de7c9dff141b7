using System.Numerics;

namespace DpUnfairnessSql.Budget;

/// <summary>A monitor's name, and the arguments that its proof needs to stay as they were.</summary>
internal sealed record MonitorTerms(string Name, IReadOnlyDictionary<string, string?> Fixed)
{
    public void RequireSameAs(MonitorTerms other, string where)
    {
        string Shown(MonitorTerms terms, string key) => terms.Fixed.GetValueOrDefault(key) ?? "not given";

        if (Fixed.Keys.FirstOrDefault(key => Fixed[key] != other.Fixed.GetValueOrDefault(key)) is string argument)
        {
            throw UnfairnessException.InArgument(
                argument,
                $"is {Shown(this, argument)} here, but {Shown(other, argument)} {where}, " +
                $"and cannot change while the monitor '{Name}' lives",
                "Give it as before, or start a monitor under another name");
        }
    }
}

/// <summary>The sole use of a live monitor, for one run. The ledger already counts that run as its last.</summary>
internal interface IMonitorClaim : IDisposable
{
    BigInteger Secret { get; }

    /// <summary>From 1, which is the run that paid.</summary>
    long Run { get; }

    long Charge { get; }

    /// <summary>Keeps the monitor for another run. That is on disk when this returns.</summary>
    void Keep();
}
