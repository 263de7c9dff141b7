using System.Text.Json.Nodes;

namespace DpUnfairnessSql.Parsing;

/// <summary>A SQL function's parameter.</summary>
internal abstract class Parameter(string name)
{
    public string Name { get; } = name;

    /// <summary>What a NULL stands for, if anything.</summary>
    public JsonNode? Default { get; init; }

    public UnfairnessException Invalid(Phrase cause, Phrase? remedy = null) =>
        UnfairnessException.InArgument(Name, cause, remedy);

    public UnfairnessException InvalidFor(string column, Phrase cause) =>
        UnfairnessException.Of(ProblemCode.InvalidArgument, Name, column, cause);
}

/// <summary>A parameter, with the check that reads its argument.</summary>
internal sealed class Parameter<T>(string name, Func<Argument, T> read) : Parameter(name)
{
    public T Read(JsonNode? given) => read(new Argument(Name, given ?? Default));
}
