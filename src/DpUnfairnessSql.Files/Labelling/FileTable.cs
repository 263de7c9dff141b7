using DpUnfairnessSql.Files.Delimited;
using DpUnfairnessSql.Files.Formats;
using DpUnfairnessSql.Files.Rows;

namespace DpUnfairnessSql.Files.Labelling;

/// <summary>A file that is offered as a TEMP view, with tidy names, labels and numbers.</summary>
/// <param name="Raw">The file as read.</param>
/// <param name="TextColumns">How the view reads each column that is text in the file.</param>
/// <param name="CountColumn">The view's column of counts, if its rows were grouped.</param>
internal sealed record FileTable(RawTable Raw, IReadOnlyList<LabelledColumn> TextColumns, string? CountColumn)
{
    public static FileTable Offer(Database database, string name, InputFile file, ColumnUse use)
    {
        RawTable raw = FileFormat.Read(database, name, file);
        if (SnapshotFile.IsOne(use.Listed?.Of(raw, file) ?? raw))
        {
            database.Execute($"CREATE TEMP VIEW {SqlText.Identifier(name)} AS {SnapshotFile.RowsSql(raw)}");
            return new(raw, TextColumns: [], CountColumn: null);
        }

        var view = new LabelledView(database, name, file, use);
        string? countColumn = use.MayGroup ? LabelledView.CountColumn : null;
        try
        {
            return new(raw, view.Create(raw), countColumn);
        }
        catch (Exception error) when (raw.ReadCarefully is not null && DelimitedFile.IsReadError(error))
        {
            RawTable careful = raw.ReadCarefully();
            return new(careful, view.Create(careful), countColumn);
        }
    }
}
