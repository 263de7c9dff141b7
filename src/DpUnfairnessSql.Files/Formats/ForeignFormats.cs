namespace DpUnfairnessSql.Files.Formats;

/// <summary>Formats that are not read, but named, with a way to convert each.</summary>
internal static class ForeignFormats
{
    private const string StataExport = "In Stata, run: export delimited using data.csv";
    private const string SasExport = "In SAS, run: proc export data=NAME outfile='data.csv' dbms=csv; run";
    private const string SpssExport =
        "In SPSS, run: SAVE TRANSLATE /OUTFILE='data.csv' /TYPE=CSV /FIELDNAMES /CELLS=LABELS";

    // It follows twelve zero bytes.
    private static ReadOnlySpan<byte> SasSignature => [0xC2, 0xEA, 0x81, 0x60];

    public static void Refuse(InputFile file, ReadOnlySpan<byte> start)
    {
        UsageException Foreign(string format, string export, string reader) => file.Fault(
            $"this is {format} file", $"{export}. Or in Python: pandas.{reader}.to_csv('data.csv', index=False)");

        if (start.StartsWith("<stata_dta>"u8) || IsStataBefore13(start))
        {
            throw Foreign("a Stata", StataExport, "read_stata('FILE')");
        }

        if (start.StartsWith("$FL2@(#)"u8) || start.StartsWith("$FL3@(#)"u8))
        {
            throw Foreign("an SPSS", SpssExport, "read_spss('FILE')");
        }

        if (start.Length > 12 && start[12..].StartsWith(SasSignature))
        {
            throw Foreign("a SAS", SasExport, "read_sas('FILE', 'sas7bdat', encoding='infer')");
        }

        if (start.StartsWith("HEADER RECORD*******LIB"u8))
        {
            throw Foreign("a SAS", SasExport, "read_sas('FILE', 'xport', encoding='latin-1')");
        }
    }

    // The format's version, the byte order, the file type and a byte of padding.
    private static bool IsStataBefore13(ReadOnlySpan<byte> start) => start is [>= 102 and <= 115, 1 or 2, 1, 0, ..];
}
