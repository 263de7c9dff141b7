namespace DpUnfairnessSql.Files.Rows;

/// <summary>Finds the header below any titles, and refuses one that looks like data.</summary>
internal static class HeaderDetection
{
    public static Record Detect(InputFile file, IEnumerable<Record> allRecords)
    {
        IEnumerable<Record> filled = allRecords.Where(record => !record.IsBlank && !StrayRows.IsRule(record));
        Record[] records = [.. filled.Take(Header.RecordsExamined)];
        if (records.Length == 0)
        {
            throw file.Fault("the file is empty");
        }

        int width = CommonestWidth(records);
        int comments = records.TakeWhile(record => StrayRows.IsComment(record, width)).Count();
        records = [.. records.Where(record => !StrayRows.IsComment(record, width))];
        int titles = CountTitles(records);
        Record header = records[titles];
        Record[] below = records[(titles + 1)..];
        Record[] rows = WithoutRepeats(header, below.Skip(SurveyHeaders.Count(below)));
        if (SignOfData(header, rows) is string sign)
        {
            throw file.Fault(
                header.Line,
                $"the file seems to have no header, since {sign}",
                $"Name the columns with {FileOption.ColumnNames}, " +
                $"or give {FileOption.HeaderLine} if a line does hold their names");
        }

        if (titles + comments > 0)
        {
            file.Note(
                $"the header is on line {header.Line}, and what is above it is skipped as a title",
                $"{FileOption.HeaderLine} names another.");
        }

        return header;
    }

    private static int CountTitles(Record[] records)
    {
        int width = CommonestWidth(records);
        int fullest = records.Where(record => record.Fields.Length == width).Max(FilledCells);
        int titles = 0;
        while (titles + 1 < records.Length && IsTitle(records[titles], records[titles + 1], width, fullest))
        {
            titles++;
        }

        return titles;
    }

    /// <summary>The wider wins a tie.</summary>
    private static int CommonestWidth(Record[] records) => records
        .CountBy(record => record.Fields.Length)
        .MaxBy(width => (width.Value, width.Key)).Key;

    // A title fills one cell, or a few and then stands apart.
    // Anything fuller may be the header of a ragged file.
    private static bool IsTitle(Record record, Record next, int width, int fullest)
    {
        int filled = FilledCells(record);
        if (filled >= fullest || SurveyHeaders.IsSecondHeader(next))
        {
            return false;
        }

        bool isOneCell = filled == 1 && (fullest > 2 || Record.IsFilled(record.Fields[0]));

        // pandas leaves the name of its index empty.
        bool isHeaderAfterIndex = record.Fields.Length == width && filled == width - 1 && record.Fields[0] == "";
        bool isSparse = filled <= fullest / 2 && !isHeaderAfterIndex;
        bool standsApart = record.Fields.Length < width && next.Line > record.Line + 1;
        return isOneCell || isSparse || standsApart;
    }

    private static int FilledCells(Record record) => record.Fields.Count(Record.IsFilled);

    // A copy on the very next line stays, as a sign that both are data.
    private static Record[] WithoutRepeats(Record candidate, IEnumerable<Record> rows)
    {
        var header = new Header([], candidate);
        return [.. rows.Where(row => !header.IsRepeatedBy(row) || row.Line == header.Line + 1)];
    }

    private static string? SignOfData(Record header, Record[] rows)
    {
        Column[] columns = [.. header.Fields.Select((name, index) => Column.Of(name, index, rows))];
        IEnumerable<Column> numeric = columns.Where(column => column.IsNamedAndNumeric);
        string[] aboveNumbers = [.. numeric.Where(column => !column.IsNamedForAYear).Select(column => column.Name)];
        int wordsAboveNumbers = aboveNumbers.Count(name => !NumberFormat.LooksNumeric(name));

        if (aboveNumbers.Length > 0 && wordsAboveNumbers == 0)
        {
            return $"'{aboveNumbers[0]}' is a number above numbers";
        }

        // A word above numbers speaks for a header, and a name that recurs below itself speaks against one.
        Column[] recurring = [.. columns.Where(column => column.Values.Contains(column.Name))];
        if (recurring.Length > wordsAboveNumbers)
        {
            return $"'{recurring[0].Name}' is also a value in its column";
        }

        Column? missing = columns.FirstOrDefault(column => column.IsNamedLikeAMissingNumber);
        return missing is null || wordsAboveNumbers > 0 ? null : $"'{missing.Name}' may be a missing number";
    }

    private sealed record Column(string Name, string[] Values)
    {
        private const int FewestValues = 10;

        public bool IsNamedAndNumeric => !Record.MayMeanMissing(Name) && IsNumeric;

        public bool IsNamedLikeAMissingNumber => Name.Length > 0 && Record.MayMeanMissing(Name) && IsNumeric;

        public bool IsNamedForAYear => IsYear(Name) && Values.Length >= FewestValues && !Values.Any(IsYear);

        private bool IsNumeric =>
            Values.Any(NumberFormat.LooksNumeric)
            && Values.All(value => NumberFormat.LooksNumeric(value) || Record.MayMeanMissing(value));

        private static bool IsYear(string text) => int.TryParse(text, out int year) && year is >= 1900 and <= 2100;

        public static Column Of(string name, int position, Record[] rows)
        {
            IEnumerable<string> cells = rows.Select(row => row.TrimmedAt(position) ?? "");
            string[] values = [.. cells.Where(cell => cell.Length > 0)];
            return new(name.Trim(), values);
        }
    }
}
