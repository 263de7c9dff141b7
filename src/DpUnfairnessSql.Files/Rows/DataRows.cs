namespace DpUnfairnessSql.Files.Rows;

/// <summary>The people under a header, each row made as wide as it. Whatever is left out is noted.</summary>
internal sealed class DataRows
{
    private readonly InputFile _file;
    private readonly Header _header;
    private readonly IEnumerable<Record> _body;
    private readonly Dictionary<string, long> _skipped = [];

    public DataRows(InputFile file, Header header, IEnumerable<Record> records)
    {
        _file = file;
        _header = header;
        _body = records
            .SkipWhile(record => record.Line <= header.Line || record.Line < file.Settings.FirstLine)
            .TakeWhile(record => !file.IsPastLastLine(record.Line));
        IEnumerable<Record> people = _body.Where(record => StrayRows.KindOf(record, header) is null);
        Strays = new(file, header, [.. people.Take(Header.RecordsExamined)]);
    }

    public StrayRows Strays { get; }

    /// <summary>Checks every row, and copies the people.</summary>
    public static RawTable Copy(InputFile file, Header header, IEnumerable<Record> records) =>
        CleanCopy.Write(file, header.Columns, new DataRows(file, header, records).People()) with { Records = records };

    private IEnumerable<string[]> People()
    {
        int extraHeaders = Strays.CountExtraHeaders();
        bool isFirst = true;
        (long Start, long End, string Sign)? footer = null;
        foreach (Record record in _body)
        {
            string? kind = StrayRows.KindOf(record, _header);
            kind ??= extraHeaders-- > 0 ? "more header row(s)" : null;
            kind ??= isFirst && IsTitleOverGivenColumns(record) ? "title line(s)" : null;
            if (kind is not null)
            {
                Skip(record, kind);
                continue;
            }

            isFirst = false;
            CheckWidth(record);
            string? sign = Strays.SignOfFooter(record);
            footer = sign is null ? null : (footer?.Start ?? record.Line, record.Line, footer?.Sign ?? sign);
            string[] fields = record.Fields;
            Array.Resize(ref fields, _header.Columns.Count);
            yield return fields;
        }

        if (footer is (long start, long end, string reason) && _file.Settings.LastLine is null)
        {
            throw _file.Fault(
                start,
                $"this row, at the end of the table, {reason} and not a person",
                $"Leave it out with {_file.LastLine(start - 1)}, or keep it with {_file.LastLine(end)}");
        }

        if (_skipped.Count > 0)
        {
            IEnumerable<string> kinds = _file.Settings.HasPrivateSize
                ? _skipped.Keys
                : _skipped.Select(kind => $"{kind.Value} {kind.Key}");
            _file.Note($"skipped {string.Join(" and ", kinds)}.");
        }
    }

    // UCI's adult.test starts with such a line.
    private bool IsTitleOverGivenColumns(Record record) =>
        _header.Record is null && record.Fields.Length == 1 && _header.Columns.Count > 2;

    private void Skip(Record record, string kind)
    {
        // An empty line is not worth a note, but a row of bare separators is.
        if (!record.IsBlank || record.Fields.Length > 1)
        {
            _skipped[kind] = _skipped.GetValueOrDefault(kind) + 1;
        }
    }

    private void CheckWidth(Record record)
    {
        int width = _header.Columns.Count;
        string[] fields = record.Fields;
        if (fields.Length < width && fields.Length < RequiredFields() && !_file.Settings.PadRows)
        {
            throw _file.Fault(
                record.Line,
                $"this row has only {fields.Length} of the {RequiredFields()} fields",
                $"If it is a person, {FileOption.PadRows} reads the missing ones as NULL. " +
                $"If it starts a footer, {_file.LastLine(record.Line - 1)} stops before it");
        }

        if (fields.Length > width && fields.Skip(width).Any(Record.IsFilled))
        {
            throw _file.Fault(
                record.Line,
                $"this row has {fields.Length} fields, but there are {width} columns",
                $"Put quotes around a field that holds the separator, " +
                $"or name the separator with {FileOption.Delimiter}, or the header with {FileOption.HeaderLine}");
        }
    }

    /// <summary>A row need not reach the unnamed columns at the end of the file's header.</summary>
    private int RequiredFields() => _header.Record is null || _file.Settings.ColumnNames is not null
        ? _header.Columns.Count
        : Array.FindLastIndex(_header.Record.Fields, Record.IsFilled) + 1;
}
