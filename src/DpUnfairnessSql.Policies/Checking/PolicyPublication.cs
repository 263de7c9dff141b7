using DpUnfairnessSql.Files;
using DpUnfairnessSql.Files.Labelling;
using DpUnfairnessSql.Policies.Tables;

namespace DpUnfairnessSql.Policies.Checking;

/// <summary>Opens a guarded session on the terms at the top of a policy.</summary>
internal static class PolicyPublication
{
    public static Workspace Open(PolicyFile policy, RunContext context)
    {
        Section top = policy.Top;
        if (top.Find("filter") is PolicyValue filter)
        {
            throw filter.Error("would not limit an analyst. Move it into the checks, or publish a filtered view");
        }

        SourceLocation location = PolicySource.Read(top);
        var terms = new AnalystTerms(top, location);
        foreach (PolicyCheck check in policy.Checks)
        {
            terms.RequireProtectionOf(check);
        }

        WorkspacePlan plan = PlanOf(top, location);
        BudgetLedger ledger = policy.Ledger.Open(context)
            ?? throw top.Line.Error("a guarded session needs a cap: give 'budget', and 'ledger' to make it last");
        return top.Blamed(() =>
        {
            PolicySource.RequireExists(location);
            return new Workspace(plan, new ColumnUse(), ledger, context);
        });
    }

    private static WorkspacePlan PlanOf(Section top, SourceLocation location)
    {
        WorkspacePlan plan = location.Plan;
        bool isFile = plan.Files.Count > 0;
        string ownName = isFile ? Path.GetFileNameWithoutExtension(location.TableName) : location.TableName;
        string name = top.Find("name")?.Text() ?? ownName;

        // A file's labels are found by the analyst's name for it, so it is read under that name.
        string table = isFile ? name : location.TableName;
        return plan.WithPeople(table, top.Apply(PolicyKeys.OfPeople, new MeasureOptions())) with
        {
            IsGuarded = true,
            Files = [.. plan.Files.Select(file => file with { Name = name })],
            Published = [new(table, top.Find("columns")?.Texts()) { Alias = name }],
            Bins = top.ByColumn("bins", ColumnValues.Binning, $"{table}."),
            Labels = top.ByColumn("labels", ColumnValues.Labels, $"{table}."),
            MinimumCharge = top.Find("min_charge")?.Number(),
        };
    }
}
