using System.IO.Compression;
using System.Xml.Linq;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>Writes the least that makes a workbook, from comma-separated text.</summary>
internal static class Xlsx
{
    private const string Schemas = "http://schemas.openxmlformats.org";

    public static void Write(string path, params (string Name, string Csv)[] sheets)
    {
        using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
        void Add(string name, string xml)
        {
            using var stream = zip.CreateEntry(name).Open();
            XDocument.Parse(xml).Save(stream, SaveOptions.DisableFormatting);
        }

        static string Cell(string text) => text == "" ? "<c/>" : char.IsDigit(text[0]) ? $"<c><v>{text}</v></c>" : $"<c t='inlineStr'><is><t>{text}</t></is></c>";
        string Each(Func<string, int, string> element) => string.Concat(sheets.Select((sheet, index) => element(sheet.Name, index + 1)));

        Add("xl/workbook.xml", $"<workbook xmlns='{Schemas}/spreadsheetml/2006/main' xmlns:r='{Schemas}/officeDocument/2006/relationships'>" +
            $"<sheets>{Each((name, id) => $"<sheet name='{name}' sheetId='{id}' r:id='r{id}'/>")}</sheets></workbook>");
        Add("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='{Schemas}/package/2006/relationships'>" +
            $"{Each((_, id) => $"<Relationship Id='r{id}' Type='{Schemas}/officeDocument/2006/relationships/worksheet' Target='worksheets/sheet{id}.xml'/>")}</Relationships>");
        foreach (var (index, sheet) in sheets.Index())
        {
            string rows = string.Concat(sheet.Csv.Split('\n').Select(line => $"<row>{string.Concat(line.Split(',').Select(Cell))}</row>"));
            Add($"xl/worksheets/sheet{index + 1}.xml", $"<worksheet xmlns='{Schemas}/spreadsheetml/2006/main'><sheetData>{rows}</sheetData></worksheet>");
        }
    }
}
