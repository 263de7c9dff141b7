using DpUnfairnessSql.Files.Delimited;
using DpUnfairnessSql.Files.Json;
using DpUnfairnessSql.Files.Text;
using DpUnfairnessSql.Files.Typed;
using DpUnfairnessSql.Files.Workbooks;

namespace DpUnfairnessSql.Files.Formats;

/// <summary>Detects a file's format and has it decoded. By content, since people rename files.</summary>
internal static class FileFormat
{
    private const int SignatureLength = 32;

    private static ReadOnlySpan<byte> XlsSignature => [0xD0, 0xCF, 0x11, 0xE0];

    /// <summary>The name chooses among the tables of a DuckDB file.</summary>
    public static RawTable Read(Database database, string name, InputFile file) => FileSet.Matches(file.GivenPath)
        ? FileSet.Read(database, file, part => ReadOne(database, name, part))
        : ReadOne(database, name, file);

    private static RawTable ReadOne(Database database, string name, InputFile file)
    {
        ReadOnlySpan<byte> start = file.FirstBytes(SignatureLength);
        return start switch
        {
            [] => throw file.Fault("the file is empty"),
            _ when start.StartsWith("PAR1"u8) => TypedFile.Parquet(database, file),

            // DuckDB's signature follows a checksum of eight bytes.
            { Length: > 8 } when start[8..].StartsWith("DUCK"u8) => TypedFile.DuckDb(database, name, file),
            _ when start.StartsWith(XlsSignature) => Workbook.Read(file),
            _ when start.StartsWith("PK\u0003\u0004"u8) => ZipFolder.ExtractTable(file) is InputFile member
                ? ReadOne(database, name, member)
                : Workbook.Read(file),
            _ => ReadText(file, start),
        };
    }

    private static RawTable ReadText(InputFile file, ReadOnlySpan<byte> start)
    {
        ForeignFormats.Refuse(file, start);
        var text = TextFile.Detect(file);
        if (JsonFile.Matches(file, text))
        {
            return JsonFile.Read(file, text);
        }

        return Arff.Matches(file, text) ? Arff.Read(file, text) : DelimitedFile.Read(file, text);
    }
}
