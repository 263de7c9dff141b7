using System.Globalization;
using DpUnfairnessSql.Files;

namespace DpUnfairnessSql;

/// <summary>How a program follows a policy's or an audit's run.</summary>
public sealed record RunOptions
{
    /// <summary>Hears notes and warnings, which are not private. The default writes them to standard error.</summary>
    public Action<Problem> OnProblem { get; init; } = problem => Console.Error.WriteLine(problem);

    /// <summary>Stops the reading, the counting and the solver.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>For a policy: a key for every check, in place of its own <c>once</c>.</summary>
    public string? Once { get; init; }

    internal RunContext Context => new(Cancellation) { Notify = OnProblem };

    /// <summary>Reports and messages read the same whatever the program's own culture is.</summary>
    internal static T Invariantly<T>(Func<T> work)
    {
        CultureInfo own = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return work();
        }
        finally
        {
            CultureInfo.CurrentCulture = own;
        }
    }
}
