using System.Net;
using System.Text.RegularExpressions;

namespace DpUnfairnessSql.Cli.Tests.Reports;

/// <summary>
/// 9,600 applicants over 24 months, and 60 of no recorded sex. Half are hired, but from 2025 only a tenth of the women.
/// </summary>
public sealed class Applicants : IDisposable
{
    public Applicants() => Cli.Run("query", $"""
        COPY (
            SELECT if(i >= 9600, NULL, ['Female', 'Male'][1 + i % 2]) AS sex,
                ['Asian', 'Native Hawaiian or Other Pacific Islander'][1 + i // 2 % 2] AS race,
                (DATE '2024-01-15' + to_months((i // 400 % 24)::INTEGER))::DATE AS applied,
                20 + i // 40 % 10 * 5 AS age,
                if(i // 4 % 10 < if(sex = 'Female' AND year(applied) = 2025, 1, 5), 'Yes', 'No') AS hired,
                i // 40 % 2 = 0 AS repaid,
                i // 4 % 10 < CASE WHEN repaid THEN 8 WHEN sex = 'Male' THEN 4 ELSE 1 END AS approved,
                if(sex = 'Female', 44000, 50000) AS salary,
                1 + i // 4 % 10 AS score
            FROM range(9660) AS people(i)
        ) TO '{File}'
        """).Succeeded();

    public string File => Folder["applicants.csv"];

    internal TempFolder Folder { get; } = new();

    /// <summary>What a reader sees of a page, with a bar between the cells of a table.</summary>
    public static string TextOf(string path)
    {
        string body = System.IO.File.ReadAllText(path).Split("<body>")[1];
        string unfolded = Regex.Replace(body, "</t[dh]>", " | ");
        return WebUtility.HtmlDecode(Regex.Replace(Regex.Replace(unfolded, "<[^>]*>", " "), " +", " "));
    }

    public string[] Audit(string options) => ["audit", File, .. options.Split(' ')];

    /// <summary>The path of a new report.</summary>
    public string Report(string options)
    {
        string page = Folder[$"{Guid.NewGuid():N}.html"];
        Cli.Run([.. Audit(options), "--report", page]).Succeeded();
        return page;
    }

    /// <summary>The path of a new report on a policy with these checks.</summary>
    public string Checked(string settings, params string[] checks)
    {
        string name = $"{Guid.NewGuid():N}";
        string list = string.Concat(checks.Select(check => $"- {{{check}}}\n"));
        string policy = Folder.Write($"{name}.yml", $"source: applicants.csv\n{settings}\nchecks:\n{list}");
        Outcome run = Cli.Run("check", policy, "--report", Folder[$"{name}.html"]);
        Assert.True(run.ExitCode is 0 or 1 or 3, run.Errors);
        return Folder[$"{name}.html"];
    }

    public void Dispose() => Folder.Dispose();
}
