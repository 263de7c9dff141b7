using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Mechanisms.Reweighing;

internal static class ReweighingFunction
{
    public static SqlFunction Reweighing { get; } = new("reweighing", ReweighingResult.Shape)
    {
        Positional = CallParameters.OfOneCriterion,
        Named = [ReleaseParameters.Delta],
        ReadMechanism = (arguments, _) => new ReweighingMechanism(CallParameters.ReadCriterion(arguments)),
    };
}
