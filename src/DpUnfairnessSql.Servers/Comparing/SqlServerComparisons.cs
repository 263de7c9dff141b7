using System.Text;
using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Sources;

namespace DpUnfairnessSql.Servers.Comparing;

internal sealed class SqlServerComparisons(Func<string, string> quote, Zone zone) : Comparisons(quote, zone)
{
    private const int MostDigits = 38;

    // Every date of SQL Server lies in the years 1 to 9999.
    public override string DateBin(SourceColumn column, DatePeriod period)
    {
        // It knows zones only by their Windows names, whose history is not IANA's.
        if (HoldsInstants(column) && !Zone.IsUtc)
        {
            throw UnfairnessException.InArgument(
                Zone.ArgumentName,
                $"SQL Server can bin '{column.Name}' only in UTC",
                "Publish a view that makes it a datetime2 with AT TIME ZONE");
        }

        string day = $"CAST({InUtc(column)} AS DATE)";
        string firstDay = period switch
        {
            DatePeriod.Month => $"DATEFROMPARTS(YEAR({day}), MONTH({day}), 1)",
            DatePeriod.Quarter => $"DATEFROMPARTS(YEAR({day}), 3 * DATEPART(quarter, {day}) - 2, 1)",
            DatePeriod.Year => $"DATEFROMPARTS(YEAR({day}), 1, 1)",
            _ => day,
        };
        string number = $"DATEDIFF(day, CAST('1970-01-01' AS DATE), {firstDay})";

        // The server's own weeks follow the session's DATEFIRST.
        return period == DatePeriod.Week ? $"({number} - ({number} + {DateBins.Epoch}) % 7)" : number;
    }

    protected override Operand OperandOf(SourceColumn column)
    {
        string value = Name(column);
        return TypeName.WithoutSize(column.Type) switch
        {
            "tinyint" or "smallint" or "int" or "bigint" =>
                ExactOperand.OfInt64(value, digits => $"CAST({digits} AS BIGINT)"),
            "decimal" or "numeric" => Decimals(value),
            "money" or "smallmoney" => Decimals($"CAST({value} AS DECIMAL(19, 4))"),
            "real" or "float" => Doubles(value) with { IsSingle = column.Type == "real" },
            "date" => Dates(value, DateOperand.Day, "DATE"),
            _ when column.IsDate =>
                Dates(InUtc(column), TimeSpan.FromTicks(1), "DATETIME2") with { HoldsInstants = HoldsInstants(column) },
            "bit" => WordOperand.OfFlags(value, "1", "0"),
            "uniqueidentifier" => WordOperand.OfUuids(value, uuid => $"CAST('{uuid}' AS UNIQUEIDENTIFIER)"),
            "char" or "varchar" or "nchar" or "nvarchar" => new WordOperand(value, Text),
            "text" or "ntext" or "xml" or "json" => new WordOperand($"CONVERT(NVARCHAR(MAX), {value})", Text),
            "binary" or "varbinary" or "timestamp" => new WordOperand($"CONVERT(NVARCHAR(MAX), {value}, 1)", Hex),
            "time" => WordOperand.OfTimes(value, time => $"CAST('{time}' AS TIME)"),
            _ => WordOperand.OfNothing(value),
        };
    }

    protected override FloatOperand Doubles(string value) =>
        new($"CAST({value} AS FLOAT)", number => double.IsFinite(number) ? Sql.Double(number) : null);

    // SQL Server has no lookup within an expression.
    protected override string LookUp(Operand operand, OrderedDictionary<string, int> numbers, int otherwise)
    {
        IEnumerable<string> branches = numbers.Select(entry => $"WHEN {entry.Key} THEN {entry.Value}");
        return $"CASE {operand.Sql} {string.Join(' ', branches)} ELSE {otherwise} END";
    }

    // As bytes, since even inside quotes a backslash before a line break is syntax.
    private static string Text(string text) =>
        $"CAST(0x{Convert.ToHexString(Encoding.Unicode.GetBytes(text))} AS NVARCHAR(MAX))";

    private static string? Hex(string text) =>
        text is ['0', 'x' or 'X', .. string digits] && digits.Length % 2 == 0 && digits.All(char.IsAsciiHexDigit)
            ? Text($"0x{digits.ToUpperInvariant()}")
            : null;

    private static ExactOperand Decimals(string value) =>
        ExactOperand.OfDecimals(value, 2 * MostDigits, MostDigits, digits => $"({digits})");

    private static bool HoldsInstants(SourceColumn column) => TypeName.WithoutSize(column.Type) == "datetimeoffset";

    private DateOperand Dates(string value, TimeSpan step, string type) =>
        new(value, step, time => $"CAST('{DateOperand.IsoText(time)}' AS {type})", Zone);

    // A datetime counts in thirds of a hundredth of a second, and shows milliseconds.
    private string InUtc(SourceColumn column) => TypeName.WithoutSize(column.Type) switch
    {
        "datetimeoffset" => $"CAST(SWITCHOFFSET({Name(column)}, '+00:00') AS DATETIME2)",
        "datetime" => $"CAST({Name(column)} AS DATETIME2(3))",
        _ => Name(column),
    };
}
