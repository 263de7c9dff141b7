using DpUnfairnessSql.Releases;

namespace DpUnfairnessSql.Extension;

/// <summary>
/// The extension's settings. They are read once, on LOAD, from where SQL cannot reach.
/// </summary>
internal static class EnvironmentSettings
{
    public static UnfairnessOptions Read()
    {
        string? ledger = Text("DPFAIR_LEDGER");
        if (ledger is not null)
        {
            SqliteLibrary.Load();
        }

        double? epsilon = Number("DPFAIR_BUDGET");
        double? delta = Number("DPFAIR_BUDGET_DELTA");
        return new()
        {
            Ledger = BudgetLedger.FromSettings(ledger, epsilon, delta),
            MaxCells = MaxCells(),
        };
    }

    private static int MaxCells()
    {
        const string Variable = "DPFAIR_MAX_CELLS";
        double limit = Number(Variable) ?? CountPlan.DefaultMaxCells;
        return limit is >= 1 and <= int.MaxValue
            ? (int)limit
            : throw UnfairnessException.InArgument(Variable, $"must be from 1 to {int.MaxValue}");
    }

    private static string? Text(string variable) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } text ? text : null;

    private static double? Number(string variable) => Text(variable) is string text
        ? NumberText.ParseOrNull(text) ?? throw UnfairnessException.InArgument(variable, $"'{text}' is not a number")
        : null;
}
