using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace DpUnfairnessSql.Parsing;

/// <summary>A call's arguments by name. NULL means not given. A macro passes the function's name among them.</summary>
internal sealed class Arguments(JsonObject values)
{
    public const string FunctionKey = "function";

    private static readonly JsonSerializerOptions Readable =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public string Function => new Argument(FunctionKey, values[FunctionKey]).Text() ?? "";

    public static Arguments FromJson(string json) => new(JsonNode.Parse(json)!.AsObject());

    public string ToReadableJson() => values.ToJsonString(Readable);

    /// <summary>A copy in which the order of the arguments, and of a struct's fields, plays no part.</summary>
    public JsonNode Sorted() => Sorted(values)!;

    /// <summary>Those of these parameters' arguments that were given.</summary>
    public Arguments Only(IEnumerable<Parameter> parameters) =>
        new([.. Given(parameters).Select(given => KeyValuePair.Create(given.Name, given.Value?.DeepClone()))]);

    public IEnumerable<Argument> Given(IEnumerable<Parameter> parameters) =>
        parameters.Where(Has).Select(parameter => new Argument(parameter.Name, values[parameter.Name]));

    public bool Has(Parameter parameter) => values[parameter.Name] is not null;

    public T Get<T>(Parameter<T> parameter) => parameter.Read(values[parameter.Name]);

    /// <summary>A copy with one argument replaced.</summary>
    public Arguments With(Parameter parameter, JsonNode? value)
    {
        JsonObject copy = values.DeepClone().AsObject();
        copy[parameter.Name] = value;
        return new(copy);
    }

    private static JsonNode? Sorted(JsonNode? value) => value is JsonObject fields
        ? new JsonObject(fields
            .OrderBy(entry => entry.Key, StringComparer.Ordinal)
            .Select(entry => KeyValuePair.Create(entry.Key, Sorted(entry.Value))))
        : value?.DeepClone();
}
