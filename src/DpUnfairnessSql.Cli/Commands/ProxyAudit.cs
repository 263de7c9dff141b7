using System.CommandLine;
using DpUnfairnessSql.Cli.Auditing;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Cli.Report;
using DpUnfairnessSql.Cli.Report.Proxies;
using DpUnfairnessSql.Cli.Tables;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Cli.Commands;

/// <summary>An audit of <c>race ~ *</c>, which ranks the other columns as proxies.</summary>
internal sealed class ProxyAudit(ParseResult parsed, Terminal terminal)
{
    public static bool IsAskedFor(ParseResult parsed) =>
        parsed.GetRequiredValue<string[]>("--criterion").Any(Wildcard.IsIn);

    public MeasureCall Expand(MeasureCall call, WorkspacePlan plan)
    {
        RequireOnePattern(call.Criteria);
        RequireFittingOptions(call.Options);
        return Wildcard.Expand(call, SourceColumns.Of(call, plan, terminal.Cancellation));
    }

    public ProxyRanking Release(DuckDBConnection connection, MeasureCall call)
    {
        MeasureCall joint = call with { Options = call.Options with { Confidence = ConfidenceOfEach(call) } };
        return new(call, joint.Audit(connection, terminal.Cancellation), connection.PrivacyBudget());
    }

    public ExitCode Run(OutputFormat format, Func<ProxyRanking> measure)
    {
        using ReportFile? report = ReportFile.Claim(parsed.GetValue<string>("--report"));
        ProxyRanking ranking = measure();
        ProxyPrinter.Print(ranking, format, terminal.Output);
        report?.Write(() => ProxyPage.Html(ranking), terminal);
        return ExitCode.Done;
    }

    /// <summary>The columns share the chance of a miss (Bonferroni), so that all intervals hold together.</summary>
    private static double ConfidenceOfEach(MeasureCall call)
    {
        double ofAll = call.Options.Confidence ?? ArgumentDefaults.Confidence;
        double ofEach = 1 - ((1 - ofAll) / call.Criteria.Count);

        // One that is out of range is left for the function to refuse.
        return ofAll is > 0 and < 1 ? Math.Min(ofEach, Math.BitDecrement(1.0)) : ofAll;
    }

    private static void RequireOnePattern(IReadOnlyList<Criterion> criteria)
    {
        if (criteria is not [{ Outcome: [Wildcard.Star] }])
        {
            throw UsageException.InArgument(
                "--criterion",
                "* stands alone after ~ in an audit's only criterion, as in 'race ~ *' or 'race ~ * | job'. " +
                "Write \"*\" for a column of that name");
        }
    }

    private void RequireFittingOptions(MeasureOptions options)
    {
        const string onlyTvd = "only tvd's pooled method can tell what is beyond chance";
        const string onlyRows = "chance is worked out for rows that are drawn one by one and count equally";
        string[] measures = parsed.GetValue<string[]>("--measure") ?? [];
        (bool IsGiven, string Option, string Cause)[] misfits =
        [
            (!measures.All(measure => Names("tvd", measure)), "--measure", onlyTvd),
            (!Names("pooled", options.Method ?? "pooled"), "--method", onlyTvd),
            (options.Favorable is not null, "--favorable", "there is no one outcome to split"),
            (options.Person is not null, "--person", $"{onlyRows}. Give a table with one row for each person"),
            (options.MaxWeight is not null, "--max-weight", onlyRows),
        ];
        if (Array.Find(misfits, misfit => misfit.IsGiven) is (true, string option, string cause))
        {
            throw UsageException.InArgument(option, $"cannot go with * in a criterion: {cause}");
        }
    }

    private static bool Names(string name, string text) => SqlText.NameComparer.Equals(name, text);
}
