using System.Net;
using System.Text.RegularExpressions;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>Opens a page in headless Chromium, with no network.</summary>
internal static class Browser
{
    /// <summary>The JSON of an expression about <c>page</c>, the document on a screen of this width.</summary>
    public static string Look(string path, int width, string expression)
    {
        // The page allows no script, so a frame around it does the looking.
        string frame = Path.ChangeExtension(path, ".frame.html");
        File.WriteAllText(frame, $$"""
            <meta charset="utf-8">
            <script>
            function look(page) { document.body.textContent = JSON.stringify({{expression}}); }
            </script>
            <iframe src="{{Path.GetFileName(path)}}" width="{{width}}" onload="look(this.contentDocument)"></iframe>
            """);
        string dom = Open(frame, "--dump-dom").Output;
        return WebUtility.HtmlDecode(Regex.Match(dom, "<body>(.*)</body>", RegexOptions.Singleline).Groups[1].Value);
    }

    /// <summary>The text of each printed page, with its layout kept.</summary>
    public static string[] Print(string path)
    {
        string reader = Needs.Program("pdftotext");
        string pdf = Path.ChangeExtension(path, ".pdf");
        Open(path, $"--print-to-pdf={pdf}");
        return Child.Start(reader, ["-layout", pdf, "-"]).Finish().Output.TrimEnd('\f', '\n').Split('\f');
    }

    private static Outcome Open(string path, string action)
    {
        string browser = Needs.Program("chromium", "chromium-browser", "google-chrome");
        List<string> flags =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--hide-scrollbars",
            "--disable-background-networking", "--disable-component-update", "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND", "--allow-file-access-from-files", "--no-pdf-header-footer",
            $"--user-data-dir={path}.profile",
        ];
        if (Environment.IsPrivilegedProcess)
        {
            flags.Add("--no-sandbox");
        }

        return Child.Start(browser, [.. flags, action, new Uri(path).AbsoluteUri]).Finish();
    }
}
