using System.Text.RegularExpressions;
using DpUnfairnessSql.Counting;

namespace DpUnfairnessSql.Cli.Files;

/// <summary>Decides from every value, not a sample, which of an untyped file's columns are numbers, and with which decimal mark.</summary>
internal static class NumberColumns
{
    private const int FirstRows = 2048;

    [Flags]
    private enum Seen
    {
        NotWithPoint = 1,
        NotWithComma = 2,
        Point = 4,
        Comma = 8,
        Exponent = 16,
        Value = 32,
        NotPlainInteger = 64,
        Text = NotWithPoint | NotWithComma,
    }

    public static bool LooksNumeric(string text) => ".,".Any(mark => Regex.IsMatch(text.Trim(), $"^({Pattern(mark)})$"));

    /// <summary>
    /// A text column's value, with a number spelt as a numeric column would spell it. One row can turn a column to
    /// text, and if that parted 1 from 1.0 in all the other rows, it would move a measure far past its sensitivity.
    /// </summary>
    public static string WithNumbersRespelt(string text, char mark) =>
        $"CASE WHEN {text} < ':' AND regexp_full_match(trim({text}), '{Pattern(mark)}') " +
        $"THEN {ValueSql.DoubleAsText($"CAST({Plain($"trim({text})", mark)} AS DOUBLE) + 0")} ELSE {text} END";

    /// <summary>Returns the SQL that reads each numeric column.</summary>
    public static IReadOnlyDictionary<RawColumn, string> Find(Database database, InputFile file, RawTable raw, Func<RawColumn, bool> isRead, bool allAsDouble)
    {
        string Text(RawColumn column) => TextOf(column, raw, file);
        (RawColumn Column, Seen Seen)[] NotText(RawColumn[] columns, string rows) => columns.Length == 0 ? [] :
        [
            .. columns.Zip(database.Rows($"SELECT {string.Join(", ", columns.Select(column => Summary(Text(column))))} FROM {rows}")[0], (column, seen) => (column, (Seen)(seen as int? ?? 0)))
                .Where(summary => !summary.Item2.HasFlag(file.Settings.DecimalMark switch { '.' => Seen.NotWithPoint, ',' => Seen.NotWithComma, _ => Seen.Text })),
        ];

        RawColumn[] candidates = [.. NotText(raw.IsUntyped ? [.. raw.Columns.Where(isRead)] : [], $"(FROM {raw.Relation} LIMIT {FirstRows})").Select(summary => summary.Column)];
        (RawColumn Column, Seen Seen)[] numeric = [.. NotText(candidates, raw.Relation).Where(summary => summary.Seen.HasFlag(Seen.Value))];
        char[] shownMarks = [.. numeric.Select(summary => OnlyMark(summary.Seen)).OfType<char>().Distinct()];

        var casts = new Dictionary<RawColumn, string>();
        foreach ((RawColumn column, Seen seen) in numeric)
        {
            char usual = file.Settings.DecimalMark ?? (shownMarks is [char shown] ? shown : raw.UsualDecimalMark);
            bool isGuess = file.Settings.DecimalMark is null && shownMarks.Length != 1;
            if (OnlyMark(seen) is null && isGuess && seen.HasFlag(usual == '.' ? Seen.Comma : Seen.Point))
            {
                throw Ambiguous(database, file, raw, column, Text(column), Other(usual));
            }

            char mark = OnlyMark(seen) ?? usual;
            bool isWhole = !allAsDouble && (seen & ((mark == '.' ? Seen.Point : Seen.Comma) | Seen.Exponent)) == 0;
            string plain = seen.HasFlag(Seen.NotPlainInteger) ? Plain(Text(column), mark) : Text(column);
            casts[column] = isWhole ? $"CAST({plain} AS BIGINT)" : $"CAST({plain} AS DOUBLE) + 0";
        }

        return casts;
    }

    /// <summary>Says where a column that must be numeric is not.</summary>
    public static UnfairnessException NotNumeric(Database database, InputFile file, RawTable raw, RawColumn column)
    {
        string text = TextOf(column, raw, file);
        string pattern = Pattern(file.Settings.DecimalMark ?? raw.UsualDecimalMark);
        return database.Rows($"SELECT {text} FROM {raw.Relation} WHERE NOT regexp_full_match({text}, '{pattern}') ORDER BY regexp_full_match({text}, '[-+0-9.,]+') LIMIT 1") is [[string value]]
            ? file.Fault(LineOf(value, raw, column), $"column '{column.Name}' must be numeric, but holds '{value}'. Mend it, or give --null '{value}' if it means a missing value")
            : file.Fault($"column '{column.Name}' must be numeric, but it is empty");
    }

    private static string TextOf(RawColumn column, RawTable raw, InputFile file) => raw.OrNull($"trim({column.Sql})", file.Settings);

    private static long LineOf(string value, RawTable raw, RawColumn column) =>
        raw.Records.FirstOrDefault(record => record.Fields.ElementAtOrDefault(column.Position)?.Trim() == value)?.Line ?? 1;

    private static string Plain(string text, char mark) => $"replace({Grouping(mark).Aggregate(text, (sql, separator) => $"replace({sql}, '{separator}', '')")}, ',', '.')";

    /// <summary>What may stand between thousands.</summary>
    private static string Grouping(char mark) => $"{Other(mark)} \u00A0\u202F";

    private static char Other(char mark) => mark == '.' ? ',' : '.';

    private static char? OnlyMark(Seen seen) => seen.HasFlag(Seen.NotWithComma) ? '.' : seen.HasFlag(Seen.NotWithPoint) ? ',' : null;

    // Codes stay text: 007 is not 7, and a number of over 15 digits may not survive as one.
    private static string Pattern(char mark) =>
        $@"[+-]?((0|[1-9][0-9]{{0,14}}|[1-9][0-9]{{0,2}}([{Grouping(mark)}][0-9]{{3}}){{1,4}})([{mark}][0-9]*)?|[{mark}][0-9]+)([eE][+-]?[0-9]{{1,2}})?";

    private static string Summary(string text)
    {
        static string If(string test, Seen seen) => $"CASE WHEN {test} THEN {(int)seen} ELSE 0 END";
        string findings = string.Join(
            " + ",
            If($"NOT regexp_full_match({text}, '{Pattern('.')}')", Seen.NotWithPoint),
            If($"NOT regexp_full_match({text}, '{Pattern(',')}')", Seen.NotWithComma),
            If($"contains({text}, '.')", Seen.Point),
            If($"contains({text}, ',')", Seen.Comma),
            If($"contains(lower({text}), 'e')", Seen.Exponent));

        // A plain integer, the common case, needs no pattern.
        return $"bit_or(CASE WHEN {text} IS NULL THEN 0 WHEN CAST(TRY_CAST({text} AS INTEGER) AS VARCHAR) = {text} THEN {(int)Seen.Value} ELSE {(int)(Seen.Value | Seen.NotPlainInteger)} + {findings} END)";
    }

    private static UnfairnessException Ambiguous(Database database, InputFile file, RawTable raw, RawColumn column, string text, char mark)
    {
        string value = $"{database.Rows($"SELECT {text} FROM {raw.Relation} WHERE contains({text}, '{mark}') LIMIT 1")[0][0]}";
        return file.Fault(
            LineOf(value, raw, column),
            $"in column '{column.Name}', the '{mark}' in '{value}' could mark decimals or thousands. Give the decimal mark with --decimal '{mark}' or --decimal '{Other(mark)}'");
    }
}
