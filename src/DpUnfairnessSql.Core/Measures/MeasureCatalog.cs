using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Measures;

/// <summary>The measures on offer. A measure's first method is its default.</summary>
internal sealed class MeasureCatalog(IReadOnlyList<Measure> all)
{
    public static MeasureCatalog WithoutSolver { get; } = new(
    [
        new PooledTvd(),
        new StratifiedTvd(),
        new ProportionalRepair(),
        new TopCells(),
        new TopRows(),
        new MutualInformation(),
    ]);

    public IReadOnlyList<Measure> All { get; } = all;

    /// <summary>The method goes to the measure that has it, and the others keep their defaults.</summary>
    public IReadOnlyList<Measure> Find(IReadOnlyList<string> names, string? method, string argument)
    {
        Measure[][] methods = [.. names.Select(name => MethodsOf(name, argument))];
        bool IsChosen(Measure measure) => Names.Comparer.Equals(measure.Method, method);
        if (method is not null && !methods.Any(choices => choices.Any(IsChosen)))
        {
            string known = Listed(methods.SelectMany(choices => choices).Select(measure => measure.Method));
            throw UnfairnessException.InArgument("method", $"unknown method '{method}' for {string.Join(", ", names)}; use one of {known}");
        }

        return [.. methods.Select(choices => choices.FirstOrDefault(IsChosen) ?? choices[0])];
    }

    private static string Listed(IEnumerable<string> names) => string.Join(", ", names.Distinct().Select(name => $"'{name}'"));

    private Measure[] MethodsOf(string name, string argument) =>
        All.Where(measure => Names.Comparer.Equals(measure.Name, name)).ToArray() is { Length: > 0 } methods
            ? methods
            : throw UnfairnessException.InArgument(argument, $"unknown measure '{name}'; use one of {Listed(All.Select(measure => measure.Name))}");
}
