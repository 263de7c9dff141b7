using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Numerics;
using DpUnfairnessSql.Counting;
using DpUnfairnessSql.Sources;

namespace DpUnfairnessSql.Servers.Comparing;

/// <summary>No operand here is Nullable, since old servers' logic and lookups mishandle NULL.</summary>
internal sealed class ClickHouseComparisons(Func<string, string> quote, Zone zone) : Comparisons(quote, zone)
{
    public override string DateBin(SourceColumn column, DatePeriod period)
    {
        string bin = ClickHouseDates.Bin(NotNull(column), ClickHouseType.Of(column.Type), period, Zone);
        return column.Type.Contains("Nullable") ? $"if({Name(column)} IS NULL, NULL, {bin})" : bin;
    }

    protected override Operand OperandOf(SourceColumn column)
    {
        string value = NotNull(column);
        var type = ClickHouseType.Of(column.Type);
        return type.Name switch
        {
            "Int8" or "Int16" or "Int32" or "Int64" or "UInt8" or "UInt16" or "UInt32" =>
                ExactOperand.OfInt64($"toInt64({value})", digits => digits),
            "UInt64" or "Int128" or "UInt128" or "Int256" or "UInt256" => WideIntegers(value, type.Name),
            "Decimal" => Decimals(value, precision: type.Sizes[0], scale: type.Sizes[1]),
            "Float32" or "Float64" => Doubles(Name(column)) with { IsSingle = type.Name == "Float32" },
            _ when type.IsDate => ClickHouseDates.Operand(value, type, Zone),
            "Bool" => WordOperand.OfFlags($"toInt64({value})", "1", "0"),
            "UUID" => WordOperand.OfUuids($"toString({value})", uuid => $"'{uuid}'"),
            "Enum" => new WordOperand(EnumText(column), EscapedText.Quote),
            "String" or "FixedString" => new WordOperand($"toString({value})", EscapedText.Quote),
            "IPv4" => new WordOperand($"toString({value})", IPv4),
            "IPv6" => new WordOperand($"hex({value})", IPv6),
            _ => WordOperand.OfNothing(value),
        };
    }

    // Old servers' lookups drop a float's fraction, so they get its bits, with one zero and one NaN.
    protected override FloatOperand Doubles(string value)
    {
        const string KeyOfNaN = "-1";
        string number = $"toFloat64(assumeNotNull({value}))";
        string bits = $"reinterpretAsInt64(reinterpretAsString({number} + 0))";
        return new(number, DoubleConstant)
        {
            IsNotNaN = $"NOT isNaN({number})",
            Key = $"if(isNaN({number}), toInt64({KeyOfNaN}), {bits})",
            WriteKey = listed => double.IsNaN(listed) ? KeyOfNaN : BitConverter.DoubleToInt64Bits(listed).ToText(),
        };
    }

    /// <summary>
    /// Keys are texts or Int64s. A plain array finds no one type for -1 and 2^32, and an old server takes seconds
    /// over a thousand casts.
    /// </summary>
    protected override string LookUp(Operand operand, OrderedDictionary<string, int> numbers, int otherwise)
    {
        string listed = $"[{Sql.List(numbers.Keys)}]";
        string keys = numbers.Keys.First().StartsWith('\'') ? listed : $"CAST('{listed}' AS Array(Int64))";
        return $"transform({operand.Key}, {keys}, [{string.Join(", ", numbers.Values)}], {otherwise})";
    }

    protected override string IsAnyOf(Operand operand, string[] constants)
    {
        OrderedDictionary<string, int> listed = new(constants.Select(constant => KeyValuePair.Create(constant, 1)));
        return $"{LookUp(operand, listed, otherwise: 0)} = 1";
    }

    private static string DoubleConstant(double number) => number switch
    {
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        _ => Sql.Double(number),
    };

    // Only the usual spelling, since a parser takes "10.1" and reads "010" as eight.
    private static string? IPv4(string text) =>
        IPAddress.TryParse(text, out IPAddress? address)
        && address.AddressFamily == AddressFamily.InterNetwork
        && address.ToString() == text
            ? $"'{text}'"
            : null;

    private static string? IPv6(string text) =>
        IPAddress.TryParse(text, out IPAddress? address) && (text.Contains(':') || IPv4(text) is not null)
            ? $"'{Convert.ToHexString(address.MapToIPv6().GetAddressBytes())}'"
            : null;

    private static ExactOperand WideIntegers(string value, string type)
    {
        int bits = int.Parse(type.Split("Int")[1], CultureInfo.InvariantCulture);
        BigInteger count = BigInteger.One << bits;
        BigInteger least = type.StartsWith('U') ? 0 : -count / 2;
        return new(value, Scale: 0, least, least + count - 1, digits => $"to{type}('{digits}')")
        {
            Key = $"toString({value})",
            WriteKey = digits => $"'{digits}'",
        };
    }

    // Constants have the column's own scale, since comparing two scales can overflow.
    private static ExactOperand Decimals(string value, int precision, int scale)
    {
        string Constant(string digits) => $"CAST('{digits}' AS Decimal({precision}, {scale}))";

        return ExactOperand.OfDecimals(value, precision, scale, Constant) with
        {
            // Old servers pad a decimal's text with zeros.
            Key = $@"replaceRegexpOne(toString({value}), '([.][0-9]*[1-9])0+$|[.]0+$', '\\1')",
            WriteKey = digits => $"'{digits}'",
        };
    }

    // Under a NULL lies a number that may have no label, and an old server raises on its text.
    private string EnumText(SourceColumn column)
    {
        string value = NotNull(column);
        return $"toString([{value}, defaultValueOfArgumentType({value})][1 + isNull({Name(column)})])";
    }

    private string NotNull(SourceColumn column) => $"assumeNotNull({Name(column)})";
}
