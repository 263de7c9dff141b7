using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Files.Rows;

/// <summary>
/// Reads a snapshot whole and as it stands. Its labels were settled when it was taken, and tidying them could merge
/// two rows or drop one. Its header alone says that a file is one.
/// </summary>
internal static class SnapshotFile
{
    public static bool IsHeader(IEnumerable<string> names) => names.Contains(Snapshot.PeopleColumn, Names.Comparer);

    public static bool IsOne(RawTable raw) => IsHeader(raw.Columns.Select(column => column.Name));

    /// <summary>Copies every row under the header, even one that looks like a total or a second header.</summary>
    public static RawTable Copy(InputFile file, IEnumerable<Record> records)
    {
        IReadOnlyList<string> names = Header.TidyAndDistinct(file, records.First().Fields);
        string[] FieldsOf(Record row) => row.Fields.Length == names.Count
            ? row.Fields
            : throw file.Fault(
                $"it is a damaged snapshot: a row has {row.Fields.Length} fields, and its header has {names.Count}");

        return CleanCopy.Write(file, names, records.Skip(1).Where(row => !row.IsBlank).Select(FieldsOf));
    }

    public static string RowsSql(RawTable raw)
    {
        static string Value(RawColumn column) => Snapshot.OwnColumns.Contains(column.Name, Names.Comparer)
            ? $"TRY_CAST({column.Sql} AS DOUBLE)"
            : column.Sql;

        IEnumerable<string> columns = raw.Columns.Select(each => $"{Value(each)} AS {SqlText.Identifier(each.Name)}");
        return $"SELECT {string.Join(", ", columns)} FROM {raw.Relation}";
    }
}
