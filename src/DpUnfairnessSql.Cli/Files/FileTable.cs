using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Cli.Files;

/// <summary>Offers a file as a TEMP view, with tidy names, labels and numbers.</summary>
internal static class FileTable
{
    private const string CountColumn = "__dpfair_people";

    /// <summary>Returns the file as read, and the view's column of counts if its rows were grouped.</summary>
    public static (RawTable Raw, string? CountColumn) Offer(Database database, string name, InputFile file, ColumnUse use)
    {
        RawTable raw = Read(database, name, file);
        try
        {
            return (raw, CreateView(database, name, file, raw, use));
        }
        catch (Exception error) when (raw.ReadCarefully is not null && DelimitedFile.IsReadError(error))
        {
            raw = raw.ReadCarefully();
            return (raw, CreateView(database, name, file, raw, use));
        }
    }

    // By content, since people rename files.
    private static RawTable Read(Database database, string name, InputFile file) => file.FirstBytes(12) switch
    {
        [] => throw file.Fault("the file is empty"),
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1', ..] => TypedFile.Parquet(database, file),
        [.. { Length: 8 }, (byte)'D', (byte)'U', (byte)'C', (byte)'K'] => TypedFile.DuckDb(database, name, file),
        [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => Workbook.Read(file),
        _ => ReadText(file, TextFile.Detect(file)),
    };

    private static RawTable ReadText(InputFile file, TextFile text) => JsonLines.Matches(file, text) ? JsonLines.Read(file, text) : DelimitedFile.Read(file, text);

    private static string? CreateView(Database database, string name, InputFile file, RawTable raw, ColumnUse use)
    {
        raw = raw with { Columns = [.. raw.Columns.Select(column => column with { Name = SpeltAsAsked(column.Name, use) })] };
        string[] header = [.. raw.Columns.Select(column => column.Name)];
        string[] named = [.. use.Named.Select(role => Names.Resolve(role.Column, header, role.Role, "column", $"in '{name}'"))];
        if (use.MayGroup)
        {
            // One pass at the reader's own speed. Tidying and typing then see each distinct text once, not each row.
            RawColumn[] columns = [.. raw.Columns.Where(column => named.Contains(column.Name))];
            string keys = string.Join(", ", columns.Select(column => column.Sql));
            string grouped = Names.Quote($"__dpfair_grouped_{name}");
            database.Execute($"CREATE OR REPLACE TEMP TABLE {grouped} AS SELECT {keys}, count(*) AS {CountColumn} FROM {raw.Relation} GROUP BY {keys}");
            raw = raw with { Relation = grouped, Columns = columns };
        }

        IReadOnlyDictionary<RawColumn, string> numbers = NumberColumns.Find(database, file, raw, column => use.Reads(name, column.Name), allAsDouble: use == ColumnUse.Guarded);
        if (raw.IsUntyped && raw.Columns.FirstOrDefault(column => !numbers.ContainsKey(column) && use.Numeric.Contains(column.Name, Names.Comparer)) is RawColumn text)
        {
            throw NumberColumns.NotNumeric(database, file, raw, text);
        }

        string Select(Func<RawColumn, string> value, string from) => $"SELECT {string.Join(", ", [.. raw.Columns.Select(value), .. use.MayGroup ? [CountColumn] : Array.Empty<string>()])} FROM {from}";

        // In two steps, because DuckDB would trim again for each branch of a CASE.
        string trimmed = Select(column => column.IsText && !file.Settings.ExactLabels ? $"trim({column.Sql}) AS {column.Sql}" : column.Sql, raw.Relation);
        string tidy = Select(column => $"{numbers.GetValueOrDefault(column) ?? Label(column, raw, file.Settings)} AS {Names.Quote(column.Name)}", $"({trimmed})");
        database.Execute($"CREATE TEMP VIEW {Names.Quote(name)} AS {tidy}");
        return use.MayGroup ? CountColumn : null;
    }

    // DuckDB matches only ASCII letters without case, and a header may be GRÖSSE.
    private static string SpeltAsAsked(string header, ColumnUse use) =>
        use.Named.Select(role => role.Column).FirstOrDefault(asked => asked.Normalize().Equals(header, StringComparison.OrdinalIgnoreCase)) ?? header;

    // A collation, not lower(), so that labels keep their spelling.
    private static string Label(RawColumn column, RawTable raw, FileSettings settings)
    {
        if (!column.IsText)
        {
            return column.Sql;
        }

        string text = raw.IsUntyped ? NumberColumns.WithNumbersRespelt(column.Sql, settings.DecimalMark ?? raw.UsualDecimalMark) : column.Sql;
        text = raw.OrNull(column.Sql, settings, text);
        return settings.ExactLabels ? text : $"nfc_normalize({text}) COLLATE NOCASE";
    }
}
