using System.Globalization;
using System.Text.Json;

namespace DpUnfairnessSql.Results;

/// <summary>One row of a stored result. A missing column is an error, unless it is read as optional.</summary>
internal sealed class StoredRow(JsonElement fields, DateTime when)
{
    public DateTime When => when;

    /// <summary>Null where the call had no segments. A label's parts are not stored apart.</summary>
    public Label? Segment => fields.TryGetProperty("segment", out JsonElement text) ? new([text.GetString()]) : null;

    public bool Has(string column) =>
        fields.TryGetProperty(column, out JsonElement value) && value.ValueKind != JsonValueKind.Null;

    public string? Text(string column) => fields.GetProperty(column).GetString();

    public long Whole(string column) => fields.GetProperty(column).GetInt64();

    public bool Flag(string column) => fields.GetProperty(column).GetBoolean();

    public double Real(string column) => fields.GetProperty(column) switch
    {
        { ValueKind: JsonValueKind.Null } => double.NaN,
        { ValueKind: JsonValueKind.String } text => double.Parse(text.GetString()!, CultureInfo.InvariantCulture),
        JsonElement number => number.GetDouble(),
    };
}
