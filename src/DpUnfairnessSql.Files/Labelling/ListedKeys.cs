using DpUnfairnessSql.Files.Rows;

namespace DpUnfairnessSql.Files.Labelling;

/// <summary>
/// The columns of a run that publishes their list. A JSON file has no header, so one row could add a name to that
/// list, respell one or reorder it.
/// </summary>
/// <param name="Declared">The columns that the owner named, if any.</param>
internal sealed record ListedKeys(IReadOnlyList<string>? Declared)
{
    public bool WouldShowARow(RawTable raw) => raw.Keys == RowKeys.Uneven && Declared is null;

    public RawTable Of(RawTable raw, InputFile file)
    {
        if (raw.Keys == RowKeys.None)
        {
            return raw;
        }

        RawColumn AsDeclared(string name)
        {
            string tidy = Header.TidyName(name);
            RawColumn key = raw.Columns.FirstOrDefault(column => SqlText.NameComparer.Equals(column.Name, tidy))
                ?? throw file.Fault($"no row has the key '{name}'", column: name);
            return key with { Name = tidy };
        }

        IEnumerable<RawColumn> columns = Declared is null
            ? raw.Columns.OrderBy(column => column.Name, StringComparer.Ordinal)
            : Declared.Select(AsDeclared).DistinctBy(column => column.Position);
        return raw with { Columns = [.. columns] };
    }
}
