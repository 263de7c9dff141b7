using System.IO.Compression;
using System.IO.Hashing;

namespace DpUnfairnessSql.Files.Formats;

/// <summary>A zip archive, which holds either a workbook's parts or files of tables.</summary>
internal static class ZipFolder
{
    /// <summary>The only file or the chosen one. Null if the archive is an Excel workbook.</summary>
    public static InputFile? ExtractTable(InputFile file)
    {
        try
        {
            using var zip = new ZipArchive(file.Open());
            if (zip.Entries.Any(IsWorkbookPart))
            {
                return null;
            }

            if (zip.GetEntry("mimetype") is not null && zip.GetEntry("content.xml") is not null)
            {
                throw file.Fault(
                    "this is an OpenDocument spreadsheet (ods)",
                    "Save it as xlsx, or run: soffice --headless --convert-to xlsx FILE");
            }

            return Extract(file, zip);
        }
        catch (InvalidDataException)
        {
            throw file.Fault("the zip archive or workbook is damaged or cut short");
        }
    }

    private static InputFile Extract(InputFile file, ZipArchive zip)
    {
        if (file.IsFromArchive)
        {
            throw file.Fault("this is an archive inside an archive", "Unpack the outer one");
        }

        string[] names = [.. zip.Entries.Where(MayBeTable).Select(entry => entry.FullName)];
        if (names.Distinct().Count() < names.Length)
        {
            throw file.Fault("two files in the archive have the same name", "Unpack the right one");
        }

        // With one file there is nothing to choose, so the option may name a sheet inside it.
        string? wanted = file.Settings.Sheet;
        bool choosesFile = names.Length != 1 || SqlText.NameComparer.Equals(wanted, names[0]);
        string chosen = file.Choose(names, choosesFile ? wanted : null, "file");
        ZipArchiveEntry entry = zip.GetEntry(chosen)!;
        if (entry.IsEncrypted)
        {
            throw file.Fault("the archive has a password", "Unpack it first");
        }

        using Stream content = entry.Open();
        string copy = file.Copy(content);
        if (CrcOf(copy) != entry.Crc32)
        {
            throw new InvalidDataException();
        }

        FileSettings settings = file.Settings with { Sheet = choosesFile ? null : wanted };
        return file.Member(chosen, copy, settings);
    }

    private static bool IsWorkbookPart(ZipArchiveEntry entry)
    {
        string name = entry.FullName.Replace('\\', '/').ToUpperInvariant();
        return name is "XL/WORKBOOK.XML" or "XL/WORKBOOK.BIN" or "[CONTENT_TYPES].XML";
    }

    private static bool MayBeTable(ZipArchiveEntry entry)
    {
        bool isFolder = entry.Name.Length == 0;
        bool isMacMetadata = entry.FullName.StartsWith("__MACOSX/", StringComparison.Ordinal);
        return !isFolder && !isMacMetadata && !FileSet.IsMarker(entry.Name);
    }

    // ZipArchive does not check the checksum, so a changed byte would become a changed row.
    private static uint CrcOf(string path)
    {
        using FileStream stream = File.OpenRead(path);
        var crc = new Crc32();
        crc.Append(stream);
        return crc.GetCurrentHashAsUInt32();
    }
}
