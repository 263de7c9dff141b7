using System.Text.Json;
using DpUnfairnessSql.Mechanisms.Gate;

namespace DpUnfairnessSql.Policies.Output;

/// <summary>A stored result, with its JSON read into plain values.</summary>
internal sealed class StoredCall
{
    public StoredCall(StoredResult stored)
    {
        Stored = stored;
        try
        {
            Arguments = Fields(JsonElement.Parse(stored.Arguments ?? "{}"));
            Rows = [.. JsonElement.Parse(stored.Result).EnumerateArray().Select(Fields)];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            string cause = $"is corrupt: the result of {stored.When:yyyy-MM-dd HH:mm:ss} UTC cannot be read";
            throw new UnfairnessException(new Problem(ProblemCode.Ledger, cause) { Argument = "ledger" }, error);
        }
    }

    public StoredResult Stored { get; }

    public Dictionary<string, object?> Arguments { get; }

    public IReadOnlyList<Dictionary<string, object?>> Rows { get; }

    public bool IsExact => Rows.Any(row => Number(row, "epsilon") is double.PositiveInfinity);

    /// <summary>One for each row of a gate or a measure, and one in all for any other result.</summary>
    public IEnumerable<StoredFigure> Figures() =>
        Rows.Count > 0 && Rows[0].ContainsKey("measure") ? Rows.Select(FigureOf) : [Outline()];

    private static Dictionary<string, object?> Fields(JsonElement json) =>
        json.EnumerateObject().ToDictionary(field => field.Name, field => Plain(field.Value));

    private static object? Plain(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object => Fields(json),
        JsonValueKind.Array => json.EnumerateArray().Select(Plain).ToList(),
        JsonValueKind.Number => json.TryGetInt64(out long whole) ? (object)whole : json.GetDouble(),
        JsonValueKind.True or JsonValueKind.False => json.GetBoolean(),
        _ => json.GetString(),
    };

    private static string? Text(Dictionary<string, object?> row, string column) =>
        row.GetValueOrDefault(column) as string;

    private static double? Number(Dictionary<string, object?> row, string column) =>
        row.GetValueOrDefault(column) switch
        {
            long whole => whole,
            double real => real,
            "Infinity" => double.PositiveInfinity,
            "-Infinity" => double.NegativeInfinity,
            _ => null,
        };

    private StoredFigure FigureOf(Dictionary<string, object?> row)
    {
        // NULL is a segment's label too.
        bool hasSegment = Text(row, "segment") is not null || Arguments.GetValueOrDefault("per") is not null;
        var figure = new StoredFigure(this, Text(row, "criterion") ?? Stored.Criterion, Text(row, "measure") ?? "")
        {
            Segment = hasSegment ? VerdictWords.Of(Text(row, "segment")) : null,
            Verdict = Text(row, "verdict"),
            Value = Number(row, "value"),
            Low = Number(row, "ci_low"),
            High = Number(row, "ci_high"),
            Threshold = Number(row, "threshold"),
        };
        return Number(row, "margin") is not double margin ? figure : figure with
        {
            IsMargin = true,
            Value = margin,
            Low = Number(row, "margin_low"),
            High = Number(row, "margin_high"),
            Threshold = 0,
        };
    }

    // A gate with no segment to show was inconclusive, and must not vanish from its history.
    private StoredFigure Outline()
    {
        bool isEmptyGate = Rows.Count == 0 && Arguments.ContainsKey("threshold");
        string size = Rows.Count == 1 ? "1 row" : $"{Rows.Count} rows";
        return new(this, Stored.Criterion, $"{Stored.Function}, {size}")
        {
            Verdict = isEmptyGate ? VerdictWords.Of(Verdict.Inconclusive) : null,
        };
    }
}
