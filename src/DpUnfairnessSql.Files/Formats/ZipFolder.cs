using System.IO.Compression;

namespace DpUnfairnessSql.Files.Formats;

/// <summary>A zip archive, which holds either a workbook's parts or files of tables.</summary>
internal static class ZipFolder
{
    private const uint CrcPolynomial = 0xEDB88320;

    private static readonly uint[] CrcOfByte = [.. Enumerable.Range(0, 256).Select(CrcEntry)];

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
                throw file.Fault(ForeignFormats.OpenDocument);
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
            throw file.Fault("this is an archive inside an archive. Unpack the outer one");
        }

        string[] names = [.. zip.Entries.Where(MayBeTable).Select(entry => entry.FullName)];
        if (names.Distinct().Count() < names.Length)
        {
            throw file.Fault("two files in the archive have the same name. Unpack the right one");
        }

        // With one file there is nothing to choose, so --sheet may name a sheet inside it.
        string? wanted = file.Settings.Sheet;
        bool choosesFile = names.Length != 1 || SqlText.NameComparer.Equals(wanted, names[0]);
        string chosen = file.Choose(names, choosesFile ? wanted : null, "file");
        ZipArchiveEntry entry = zip.GetEntry(chosen)!;
        if (entry.IsEncrypted)
        {
            throw file.Fault("the archive has a password. Unpack it first");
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
        byte[] buffer = new byte[1 << 16];
        uint crc = uint.MaxValue;
        for (int read = stream.Read(buffer); read > 0; read = stream.Read(buffer))
        {
            foreach (byte next in buffer.AsSpan(0, read))
            {
                crc = CrcOfByte[(crc ^ next) & 0xFF] ^ (crc >> 8);
            }
        }

        return ~crc;
    }

    private static uint CrcEntry(int value)
    {
        uint crc = (uint)value;
        for (int bit = 0; bit < 8; bit++)
        {
            crc = uint.IsOddInteger(crc) ? (crc >> 1) ^ CrcPolynomial : crc >> 1;
        }

        return crc;
    }
}
