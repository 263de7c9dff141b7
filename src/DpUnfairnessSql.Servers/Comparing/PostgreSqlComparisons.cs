using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Sources;

namespace DpUnfairnessSql.Servers.Comparing;

internal sealed class PostgreSqlComparisons(Zone zone) : Comparisons(Names.Quote, zone)
{
    // On each side of the point. A numeric may have more, but a double does not.
    private const int NumericDigits = 400;

    private static readonly string[] TypesWithoutOrder =
        ["json", "jsonpath", "xml", "point", "line", "lseg", "box", "path", "polygon", "circle", "xid", "cid"];

    // The server would read a time inside one of these in the session's zone, or drop its offset.
    private static readonly string[] HoldersOfTimes = ["time zone", "tstz", "tsrange", "tsmultirange"];

    public static bool HoldsInstants(SourceColumn column) =>
        TypeName.WithoutSize(column.Type) == "timestamp with time zone";

    /// <summary>Whether the server cannot group the type itself.</summary>
    public static bool GoesByText(SourceColumn column) => TypesWithoutOrder.Contains(column.Type.TrimEnd('[', ']'));

    /// <summary>
    /// An expression that raises unless the server can read and compare these texts. Null if that is known here.
    /// </summary>
    public string? Trial(SourceColumn column, IEnumerable<string> texts)
    {
        if (OperandOf(column) is not WordOperand { IsReadByServer: true } operand)
        {
            return null;
        }

        string[] constants = [.. texts.Select(operand.Constant).OfType<string>()];
        return constants.Length == 0 ? null : Position(constants[0], constants);
    }

    /// <summary>What the zone's clocks show at an instant.</summary>
    /// <remarks>
    /// Near the ends of the type's range an offset would overflow. Without the colon, CET would lose its summer time.
    /// </remarks>
    public string OnClock(string instant) => Zone.IsUtc ? InUtc(instant) : $"""
        (CASE
            WHEN {InUtc(instant)} BETWEEN '0001-01-01' AND '9999-12-31' THEN {instant} AT TIME ZONE ':{Zone.Name}'
            ELSE {InUtc(instant)}
        END)
        """;

    public override string DateBin(SourceColumn column, DatePeriod period)
    {
        string clockTime = HoldsInstants(column) ? OnClock(Name(column)) : Name(column);
        string day = $"{clockTime}::date";
        string ordinary = ValueSql.OrdinaryDate(day);
        return $"(date_trunc('{period.Name()}', ({ordinary})::timestamp)::date - DATE '1970-01-01')";
    }

    protected override Operand OperandOf(SourceColumn column)
    {
        string value = Name(column);
        string type = TypeName.WithoutSize(column.Type);
        return type switch
        {
            "smallint" or "integer" or "bigint" => ExactOperand.OfInt64($"{value}::bigint", Typed("bigint")),
            "numeric" => Numerics(value),
            "real" or "double precision" => Doubles(value) with { IsSingle = type == "real" },
            "date" => Dates(value, DateOperand.Day, "date"),
            "timestamp without time zone" => Timestamps(value),
            "timestamp with time zone" => Timestamps(InUtc(value)) with { HoldsInstants = true },
            "boolean" => WordOperand.OfFlags(value, "true", "false"),
            "uuid" => WordOperand.OfUuids(value, uuid => $"'{uuid}'::uuid"),
            "character" => new WordOperand(value, Typed("bpchar")),
            "time without time zone" => WordOperand.OfTimes(value, time => $"'{time}'::time"),
            "money" => new WordOperand($"{value}::numeric", Amount) { IsReadByServer = true },
            _ when column.IsEnum || type is "text" or "character varying" or "name" or "char" =>
                new WordOperand($"{value}::text", Typed("text")),
            _ when HoldersOfTimes.Any(type.Contains) => WordOperand.OfNothing(value),
            _ => InOwnType(column),
        };
    }

    protected override FloatOperand Doubles(string value) =>
        new($"({value})::float8", number => $"'{number.ToText()}'::float8") { IsNotNaN = $"{value} <> 'NaN'" };

    // Unlike a jsonb object's keys, array_position follows the column's collation.
    protected override string LookUp(Operand operand, OrderedDictionary<string, int> numbers, int otherwise)
    {
        string position = Position(operand.Sql, numbers.Keys);
        return $"coalesce((ARRAY[{string.Join(", ", numbers.Values)}])[{position}], {otherwise})";
    }

    // IN would look for "=" on the search path, and settle for that of text where it finds none for citext.
    protected override string IsAnyOf(Operand operand, string[] constants) =>
        operand is WordOperand { IsReadByServer: true }
            ? $"{Position(operand.Sql, constants)} IS NOT NULL"
            : base.IsAnyOf(operand, constants);

    // It uses the type's own equality, as GROUP BY does.
    private static string Position(string value, IEnumerable<string> constants) =>
        $"array_position(ARRAY[{Sql.List(constants)}], {value})";

    // Read as money, a plain number would be rounded, and its point would mean what the server's locale says.
    private static string Amount(string text) =>
        Typed(ValueMatch.IsNumber(text) ? "numeric" : "money::numeric")(text);

    // An E string reads the same whatever standard_conforming_strings is.
    private static Func<string, string> Typed(string type) => text => $"E{EscapedText.Quote(text)}::{type}";

    private static ExactOperand Numerics(string value) =>
        ExactOperand.OfDecimals(value, 2 * NumericDigits, NumericDigits, Typed("numeric")) with
        {
            HasNonFinite = true,
            IsNotNaN = $"{value} <> 'NaN'",
        };

    private static string InUtc(string instant) => $"({instant} AT TIME ZONE 'UTC')";

    private DateOperand Timestamps(string value) => Dates(value, TimeSpan.FromMicroseconds(1), "timestamp");

    private DateOperand Dates(string value, TimeSpan step, string type) =>
        new(value, step, time => $"'{DateOperand.IsoText(time)}'::{type}", Zone);

    /// <summary>
    /// CASE gives a text the column's type without naming it, which would need a grant on its schema. It and coalesce
    /// both drop a domain. In a ROW, even an array can be listed.
    /// </summary>
    private WordOperand InOwnType(SourceColumn column)
    {
        string value = Name(column);
        string Comparable(string sql) => GoesByText(column) ? $"({sql})::text" : $"ROW({sql})";
        string Constant(string text) => Comparable($"CASE WHEN false THEN {value} ELSE E{EscapedText.Quote(text)} END");

        return new(Comparable($"coalesce({value}, NULL)"), Constant) { IsReadByServer = true };
    }
}
