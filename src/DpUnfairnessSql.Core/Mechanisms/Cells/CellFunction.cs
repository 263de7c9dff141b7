using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Mechanisms.Cells;

internal static class CellFunction
{
    public static Parameter<long> K { get; } = new("k", given => given.Count()) { Default = "20" };

    public static SqlFunction Cells { get; } = new("unfairness_cells", CellResult.Shape)
    {
        Positional = CallParameters.OfOneCriterion,
        Named = [ReleaseParameters.Delta, K],
        ReadMechanism = (arguments, _) => new CellMechanism(CallParameters.ReadCriterion(arguments), arguments.Get(K)),
    };
}
