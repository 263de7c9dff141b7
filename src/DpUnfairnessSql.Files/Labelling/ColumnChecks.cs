namespace DpUnfairnessSql.Files.Labelling;

/// <summary>
/// Refuses a column, or warns its owner, where the options may not fit the values. Rows can cause a
/// refusal here, but never a different reading.
/// </summary>
internal sealed class ColumnChecks(Database database, InputFile file, RawTable raw)
{
    private const int RowsExamined = 10_000;

    private static Phrase Orders => $"{new Mention("date_order", "dmy")} or {new Mention("date_order", "mdy")}";

    /// <summary>Says where a column that must be numeric is not.</summary>
    public UsageException NotNumeric(ColumnProfile profile)
    {
        (RawColumn column, LabelRule rule, _) = profile;
        string bare = rule.WithoutUnitSql("folded");
        string isText = $"NOT {rule.Numbers.MatchesSql(bare)}";
        string fitsOtherMark = rule.Numbers.Other.MatchesSql(bare);
        string start = $"column '{column.Name}' must be numeric, but";

        // A word is a plainer example than a number in the wrong format.
        if (Example(profile, $"{isText} AND NOT {fitsOtherMark}") is string word)
        {
            var byYear = new Mention("bins", "'year'", column.Name);
            Phrase advice = profile.HoldsDates
                ? $"It holds dates: group them with {byYear}, or give a range of dates"
                : MendOrOmit(word);
            return Fault(column, word, $"{start} holds '{word}'", advice);
        }

        if (Example(profile, isText) is string number)
        {
            string cause = $"{start} holds '{number}', and the decimal mark is '{rule.Numbers.DecimalMark}'";
            return Fault(column, number, cause, $"Mend it, or give {Mark(rule.Numbers.Other.DecimalMark)}");
        }

        return file.Fault($"{start} it is empty", column: column.Name);
    }

    /// <summary>Says where a column that must hold dates does not.</summary>
    public UsageException NotDates(ColumnProfile profile)
    {
        (RawColumn column, LabelRule rule, _) = profile;
        string isNotDate = $"({rule.Dates.DateSql("folded")}) IS NULL";
        string isText = $"{isNotDate} AND ({rule.Dates.TimestampSql("folded")}) IS NULL";
        string lacksOrder = rule.Dates.Order is null ? rule.Dates.NeedsOrderSql("folded") : "false";
        string start = $"column '{column.Name}' must hold dates, but";
        if (Example(profile, $"{isText} AND NOT {lacksOrder}") is string word)
        {
            Phrase advice = NumberFormat.LooksNumeric(word) ? AdviceOnNumber(profile, word) : MendOrOmit(word);
            return Fault(column, word, $"{start} holds '{word}'", advice);
        }

        if (Example(profile, isText) is string unordered)
        {
            Phrase advice = $"Say which part is the month with {Orders}";
            return Fault(column, unordered, $"{start} holds '{unordered}'", advice);
        }

        const string Unmix = "Write all of them in one way, or bin the column and give its ranges no offset";
        return Example(profile, isNotDate) is string time
            ? Fault(column, time, $"{start} mixes them with times such as '{time}'", Unmix)
            : file.Fault($"{start} it is empty", column: column.Name);
    }

    /// <summary>Refuses 1,234 when neither an option nor any number bears out the usual mark.</summary>
    public void RequireKnownMark(IReadOnlyList<ColumnProfile> profiles)
    {
        ColumnProfile[] numeric = [.. profiles.Where(profile => profile.IsNumeric)];
        bool isBorneOut = numeric.Any(profile => profile.Kinds.HasFlag(ValueKinds.OnlyThisMark));
        ColumnProfile? unclear = numeric.FirstOrDefault(profile => profile.Kinds.HasFlag(ValueKinds.EitherMark));
        if (unclear is null || isBorneOut || file.Settings.DecimalMark is not null)
        {
            return;
        }

        char usual = unclear.Rule.Numbers.DecimalMark;
        char other = unclear.Rule.Numbers.Other.DecimalMark;
        string value = $"{Example(unclear, $"contains(folded, '{other}')")}";
        string cause =
            $"in column '{unclear.Column.Name}', the '{other}' in '{value}' could mark decimals or thousands";
        throw Fault(unclear.Column, value, cause, $"Give the decimal mark with {Mark(other)} or {Mark(usual)}");
    }

    /// <summary>Bins mean nothing across units, or in a unit that the column does not have.</summary>
    public void RequireOneUnit(ColumnProfile profile, bool isBinnedInPercent)
    {
        string name = profile.Column.Name;
        string[] units = profile.Kinds.HasFlag(ValueKinds.Unit) ? UnitsOf(profile) : [];
        bool isPercent = units.Contains("%");

        // A bare 5 among dollars is $5, but a bare 0.17 among percentages may be 17%.
        string[] rivals = [.. units.Where(unit => isPercent || unit.Length > 0)];
        if (rivals.Length > 1)
        {
            IEnumerable<string> names = rivals.Select(unit => unit.Length > 0 ? $"'{unit}'" : "none");
            throw file.Fault(
                $"column '{name}' mixes units: {string.Join(", ", names)}", "Write its values in one", column: name);
        }

        if (isBinnedInPercent && !isPercent)
        {
            throw file.Fault(
                $"the bins of '{name}' are in percent, but its values have no percent sign",
                "Write the bins as the values are written, such as 0.2 for 20%",
                column: name);
        }

        if (isPercent && !isBinnedInPercent)
        {
            file.Warn(
                $"column '{name}' holds percentages, and 17% is read as 17, not 0.17",
                $"Bins of 20 points are {new Mention("bins", "20%", name)}, or a width of 20 in SQL",
                name);
        }
    }

    /// <summary>Names the option that would give a text column a type.</summary>
    public void NoteUnreadValues(ColumnProfile profile)
    {
        if (profile.IsTextForItsMark)
        {
            char other = profile.Rule.Numbers.Other.DecimalMark;
            file.Note(
                $"column '{profile.Column.Name}' is read as text, since it has numbers whose decimal " +
                $"mark is '{other}'",
                $"To read them, give {Mark(other)}",
                profile.Column.Name);
        }

        if (profile.Kinds == ValueKinds.UnorderedDate && file.Settings.DateOrder is null)
        {
            file.Note(
                $"column '{profile.Column.Name}' is read as text, since a date like 01/02/2024 has two meanings",
                $"To read dates, give {Orders}",
                profile.Column.Name);
        }
    }

    public void NoteShortYears(ColumnProfile profile)
    {
        if (profile.Kinds.HasFlag(ValueKinds.ShortYear))
        {
            file.Note(
                $"in column '{profile.Column.Name}', years of two digits are read as {WrittenDates.Century}",
                "Write any others in full",
                profile.Column.Name);
        }
    }

    /// <summary>Codes such as 1.1 and 1.10 are one number, and merging groups can hide a gap.</summary>
    public void WarnOfMergedCodes(RawColumn[] columns, LabelRule rule)
    {
        if (columns.Length == 0 || rule.KeepsSpelling)
        {
            return;
        }

        string firstRows = $"(FROM {raw.Relation} LIMIT {RowsExamined})";
        IReadOnlyList<object?[]> merged = database.Rows($"""
            SELECT DISTINCT ON (place) place, min(folded), max(folded)
            FROM ({ColumnProfile.ValuesSql(firstRows, columns, rule)})
            WHERE {rule.Numbers.MatchesSql("folded")} AND NOT {rule.IsMissingSql("folded")}
            GROUP BY place, {rule.Numbers.ValueSql("folded")}
            HAVING min(folded) <> max(folded)
            ORDER BY ALL
            """);
        foreach (object?[] row in merged)
        {
            string name = columns[(long)row[0]!].Name;
            file.Warn(
                $"in column '{name}', '{row[1]}' and '{row[2]}' are one number, and so one label",
                $"If they are different codes, give {new Mention("exact_labels", "true")}",
                name);
        }
    }

    private static Mention Mark(char mark) => new("decimal", $"'{mark}'");

    private static Phrase AdviceOnNumber(ColumnProfile profile, string number)
    {
        // Among dates, a number is more likely a code for a missing one.
        if (!profile.IsNumeric)
        {
            return MendOrOmit(number);
        }

        var option = new Mention("date_numbers", NumberedDates.LikelyKindOf(number) ?? "KIND");
        return $"If these numbers are dates, give {option}. Numbers take a width, edges or a range of numbers";
    }

    private static Phrase MendOrOmit(string word) =>
        $"Mend it, or give {new Mention("null", $"'{word}'")} if it means a missing value";

    // Zero is the same in every unit.
    private string[] UnitsOf(ColumnProfile profile)
    {
        IReadOnlyList<object?[]> rows = database.Rows($$"""
            SELECT DISTINCT regexp_extract(folded, '[A-Z]{0,2}\p{Sc}|%')
            FROM ({{PresentValuesSql(profile)}})
            WHERE folded <> '0'
            ORDER BY ALL
            """);
        return [.. rows.Select(row => $"{row[0]}")];
    }

    private string? Example(ColumnProfile profile, string condition)
    {
        string sql = $"SELECT folded FROM ({PresentValuesSql(profile)}) WHERE {condition} LIMIT 1";
        return database.Rows(sql) is [[string value]] ? value : null;
    }

    private string PresentValuesSql(ColumnProfile profile) => $"""
        SELECT folded
        FROM ({ColumnProfile.ValuesSql(raw.Relation, [profile.Column], profile.Rule)})
        WHERE NOT {profile.Rule.IsMissingSql("folded")}
        """;

    private UsageException Fault(RawColumn column, string value, string cause, Phrase remedy)
    {
        Record? first = raw.Records.FirstOrDefault(row => row.TrimmedAt(column.Position) == value);
        return first is null
            ? file.Fault(cause, remedy, column: column.Name)
            : file.Fault(first.Line, cause, remedy, column: column.Name);
    }
}
