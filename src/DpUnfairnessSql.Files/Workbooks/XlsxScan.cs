using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace DpUnfairnessSql.Files.Workbooks;

/// <summary>
/// What ExcelDataReader does not tell of an xlsx sheet: where its values end, however far its
/// formatting goes, and which formulas were saved without a value.
/// </summary>
internal sealed class XlsxScan
{
    private const int FormulasToName = 3;

    private readonly List<string> _formulas = [];
    private long _formulaCount;

    public long LastLine { get; private set; }

    public int Width { get; private set; }

    public bool HasFormulasWithoutValues => _formulaCount > 0;

    /// <summary>By sheet name. Empty for the binary formats, xls and xlsb.</summary>
    public static Dictionary<string, XlsxScan> OfSheets(InputFile file)
    {
        Dictionary<string, XlsxScan> scans = [];
        if (!file.FirstBytes(2).AsSpan().SequenceEqual("PK"u8))
        {
            return scans;
        }

        using var zip = new ZipArchive(file.Open());
        List<XElement> links = Elements(zip, "xl/_rels/workbook.xml.rels", "Relationship");
        foreach (XElement sheet in Elements(zip, "xl/workbook.xml", "sheet"))
        {
            XElement? link = links.Find(one => Attribute(one, "Id") == Attribute(sheet, "id"));
            string target = Attribute(link, "Target");
            string part = target.StartsWith('/') ? target[1..] : $"xl/{target}";
            using XmlReader? reader = Open(zip, part);
            if (reader is not null)
            {
                scans[Attribute(sheet, "name")] = Scan(file, reader);
            }
        }

        return scans;
    }

    public void RefuseFormulasWithoutValues(InputFile file)
    {
        if (HasFormulasWithoutValues)
        {
            string more = _formulaCount > _formulas.Count ? $", of {_formulaCount} in all" : "";
            string where = file.Settings.HasPrivateSize ? "" : $": {string.Join(", ", _formulas)}{more}";
            throw file.Fault(
                $"it has formulas without values{where}",
                "Open it in Excel or LibreOffice and save it, which works them out");
        }
    }

    private static XlsxScan Scan(InputFile file, XmlReader reader)
    {
        var scan = new XlsxScan();
        long line = 0;
        int column = 0;
        while (reader.Read())
        {
            if (IsStart(reader, "row"))
            {
                file.Cancellation.ThrowIfCancellationRequested();
                line = long.TryParse(reader.GetAttribute("r"), out long stated) ? stated : line + 1;
                column = 0;
            }
            else if (IsStart(reader, "c") && !file.IsPastLastLine(line))
            {
                string? address = reader.GetAttribute("r");
                column = address is null ? column + 1 : ColumnOf(address);
                bool isAboveHeader = line < file.Settings.HeaderLine;
                scan.AddCell(reader, line, column, isAboveHeader);
            }
        }

        return scan;
    }

    private static bool IsStart(XmlReader reader, string name) =>
        reader.NodeType == XmlNodeType.Element && reader.LocalName == name;

    private static int ColumnOf(string address) => address
        .TakeWhile(char.IsAsciiLetter)
        .Aggregate(0, (column, letter) => (column * 26) + char.ToUpperInvariant(letter) - 'A' + 1);

    private static string Attribute(XElement? element, string name) =>
        element?.Attributes().FirstOrDefault(one => one.Name.LocalName == name)?.Value ?? "";

    private static List<XElement> Elements(ZipArchive zip, string part, string name)
    {
        using XmlReader? reader = Open(zip, part);
        IEnumerable<XElement> all = reader is null ? [] : XDocument.Load(reader).Descendants();
        return [.. all.Where(element => element.Name.LocalName == name)];
    }

    private static XmlReader? Open(ZipArchive zip, string part)
    {
        bool IsPart(ZipArchiveEntry entry) =>
            part.Equals(entry.FullName.Replace('\\', '/'), StringComparison.OrdinalIgnoreCase);

        Stream? content = zip.Entries.FirstOrDefault(IsPart)?.Open();
        var settings = new XmlReaderSettings { CloseInput = true, IgnoreWhitespace = true };
        return content is null ? null : XmlReader.Create(content, settings);
    }

    private void AddCell(XmlReader reader, long line, int column, bool isAboveHeader)
    {
        string address = reader.GetAttribute("r") ?? $"row {line}";
        bool isTextResult = reader.GetAttribute("t") == "str";
        bool hasFormula = false;
        bool hasValue = false;
        bool isInFormula = false;
        int depth = reader.Depth;
        bool hasContent = !reader.IsEmptyElement;
        while (hasContent && reader.Read() && reader.Depth > depth)
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                isInFormula = reader.LocalName == "f";
                hasFormula |= isInFormula;

                // A formula may rightly give the empty text.
                hasValue |= isTextResult && reader.LocalName == "v";
            }
            else if (reader.HasValue)
            {
                hasValue |= !isInFormula;
            }
        }

        if (hasValue || hasFormula)
        {
            LastLine = Math.Max(LastLine, line);
            Width = Math.Max(Width, column);
        }

        if (hasFormula && !hasValue && !isAboveHeader)
        {
            _formulaCount++;
            if (_formulas.Count < FormulasToName)
            {
                _formulas.Add(address);
            }
        }
    }
}
