namespace DpUnfairnessSql.Files;

/// <summary>
/// A folder or a glob as one table: every file's rows, with columns matched by name. A folder
/// named key=value, as Hive writes them, gives its files a column.
/// </summary>
internal static class FileSet
{
    private static readonly char[] Wildcards = ['*', '?', '['];

    private static readonly string[] Markers =
        ["_SUCCESS", "_metadata", "_common_metadata", ".DS_Store", "Thumbs.db", ".gitkeep"];

    public static bool Matches(string path) =>
        Directory.Exists(path) || (!File.Exists(path) && path.IndexOfAny(Wildcards) >= 0);

    /// <summary>A file that a program leaves beside the data, and that never holds rows.</summary>
    public static bool IsMarker(string name) =>
        Markers.Contains(name) || (name.StartsWith('.') && Path.GetExtension(name) == ".crc");

    public static RawTable Read(Database database, InputFile set, Func<InputFile, RawTable> read)
    {
        (string root, IEnumerable<string> found) = List(database, set.GivenPath);
        List<Part> parts = [];
        foreach (string path in found.Order(StringComparer.Ordinal))
        {
            if (!IsMarker(Path.GetFileName(path)))
            {
                InputFile file = set.Sibling(path);
                parts.Add(new(file, read(file), Path.GetRelativePath(root, path)));
            }
        }

        return parts.Count > 0 ? Join(parts) : throw set.Fault("there is no such file");
    }

    private static (string Root, IEnumerable<string> Files) List(Database database, string given)
    {
        string path = Path.GetFullPath(given);
        if (Directory.Exists(path))
        {
            return (path, Directory.EnumerateFiles(path, "*", SearchOption.AllDirectories));
        }

        string beforeWildcard = path[..path.IndexOfAny(Wildcards)];
        string root = Path.GetDirectoryName(beforeWildcard) ?? beforeWildcard;
        IReadOnlyList<object?[]> rows = database.Rows($"FROM glob({SqlText.Literal(path)})");
        return (root, rows.Select(row => $"{row[0]}"));
    }

    private static RawTable Join(IReadOnlyList<Part> parts)
    {
        Part first = parts[0];
        string[] selects = [.. parts.Select(part => Select(part, first))];
        RawColumn[] columns = [.. ColumnsOf(first).Select(Renumber)];
        bool isUnchecked = parts.Any(part => part.Table.ReadCarefully is not null);
        return first.Table with
        {
            Relation = Union(selects),
            Columns = columns,
            Records = [],
            MayHaveCollations = parts.Any(part => part.Table.MayHaveCollations),
            Keys = KeysOf(parts),
            ReadCarefully = isUnchecked ? () => Join([.. parts.Select(Checked)]) : null,
        };
    }

    private static RowKeys KeysOf(IReadOnlyList<Part> parts)
    {
        RowKeys keys = parts.Max(part => part.Table.Keys);
        int spellings = parts.SelectMany(ColumnsOf).DistinctBy(column => column.Name).Count();
        return keys == RowKeys.Even && spellings > ColumnsOf(parts[0]).Count ? RowKeys.Uneven : keys;
    }

    private static Part Checked(Part part) =>
        part with { Table = part.Table.ReadCarefully?.Invoke() ?? part.Table };

    private static RawColumn Renumber(RawColumn column, int index) =>
        column with { Sql = Field(index), Position = index };

    private static string Field(int index) => SqlText.Identifier($"field {index}");

    // By halves, since DuckDB limits the depth of a statement.
    private static string Union(string[] selects)
    {
        int half = selects.Length / 2;
        return half == 0
            ? $"({selects[0]})"
            : $"({Union(selects[..half])} UNION ALL {Union(selects[half..])})";
    }

    /// <summary>A part's rows, with its columns in the order of the first part's.</summary>
    private static string Select(Part part, Part first)
    {
        RefuseOtherKind(part, first);
        List<RawColumn> unmatched = ColumnsOf(part);
        List<string> fields = [];
        string other = first.File.GivenPath;
        foreach (RawColumn wanted in ColumnsOf(first))
        {
            RawColumn match = unmatched.Find(column => HasName(column, wanted.Name))
                ?? throw part.File.Fault($"it has no column '{wanted.Name}', which {other} has");
            if (match.IsText != wanted.IsText)
            {
                throw part.File.Fault($"its column '{wanted.Name}' has another type in {other}");
            }

            unmatched.Remove(match);
            fields.Add($"{match.Sql} AS {Field(fields.Count)}");
        }

        if (unmatched.Count > 0)
        {
            throw part.File.Fault($"it has a column '{unmatched[0].Name}', which {other} has not");
        }

        return $"SELECT {string.Join(", ", fields)} FROM {part.Table.Relation}";
    }

    // One rule labels the whole table, so it must be the rule of each file alone.
    private static void RefuseOtherKind(Part part, Part first)
    {
        bool isAlike = part.Table.IsUntyped == first.Table.IsUntyped
            && part.Table.UsualDecimalMark == first.Table.UsualDecimalMark;
        if (!isAlike)
        {
            throw part.File.Fault(
                $"its format is not that of {first.File.GivenPath}. " +
                "Choose files of one format with a pattern, such as 'folder/*.csv'");
        }
    }

    private static List<RawColumn> ColumnsOf(Part part)
    {
        List<RawColumn> columns = [.. part.Table.Columns];
        string[] folders = part.RelativePath.Split(Path.DirectorySeparatorChar)[..^1];
        foreach (string folder in folders.Where(name => name.IndexOf('=') > 0))
        {
            string[] keyAndValue = folder.Split('=', 2);
            string key = Uri.UnescapeDataString(keyAndValue[0]);
            if (!columns.Exists(column => HasName(column, key)))
            {
                columns.Add(new(key, PartitionSql(keyAndValue[1]), columns.Count, IsText: true));
            }
        }

        return columns;
    }

    private static string PartitionSql(string escaped)
    {
        bool isMissing = escaped is "" or "NULL" or "__HIVE_DEFAULT_PARTITION__";
        return isMissing ? "NULL::VARCHAR" : SqlText.Literal(Uri.UnescapeDataString(escaped));
    }

    private static bool HasName(RawColumn column, string name) =>
        SqlText.NameComparer.Equals(column.Name, name);

    private sealed record Part(InputFile File, RawTable Table, string RelativePath);
}
