using System.Globalization;

namespace DpUnfairnessSql.Servers.Comparing;

/// <summary>Texts, flags, UUIDs and other values that are listed and have no ranges.</summary>
/// <param name="Sql">The value.</param>
/// <param name="Write">Gives null for a text that does not fit.</param>
internal sealed record WordOperand(string Sql, Func<string, string?> Write) : Operand(Sql)
{
    private const string ExactTime = "HH:mm:ss.FFFFFFF";

    private static readonly string[] TimeFormats = ["H:mm", "H:mm:ss.FFFFFFF"];

    /// <summary>Whether only the server can tell that a text fits.</summary>
    public bool IsReadByServer { get; init; }

    /// <summary>For a type that can be tested only for NULL.</summary>
    public static WordOperand OfNothing(string sql) => new(sql, _ => null);

    /// <summary>Times of day, which have no offset.</summary>
    public static WordOperand OfTimes(string sql, Func<string, string> write)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        return new(sql, text => TimeOnly.TryParseExact(text, TimeFormats, culture, default, out TimeOnly time)
            ? write(time.ToString(ExactTime, culture))
            : null);
    }

    public static WordOperand OfFlags(string sql, string yes, string no) =>
        new(sql, text => text.ToUpperInvariant() switch
        {
            "TRUE" or "T" or "YES" or "Y" or "1" => yes,
            "FALSE" or "F" or "NO" or "N" or "0" => no,
            _ => null,
        });

    public static WordOperand OfUuids(string sql, Func<Guid, string> write) =>
        new(sql, text => Guid.TryParse(text, out Guid uuid) ? write(uuid) : null);

    public override bool Fits(string text) => Write(text) is not null;

    public override string? Constant(string text) => Write(text);
}
