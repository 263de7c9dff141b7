using DpUnfairnessSql.Policies.Output;
using DpUnfairnessSql.Policies.Tables;

namespace DpUnfairnessSql.Policies.Checking;

/// <summary>A policy, checked as far as it can be without opening a source or a ledger.</summary>
internal sealed record PolicyFile(Section Top, IReadOnlyList<PolicyCheck> Checks, PolicyLedger Ledger)
{
    private const int MaxChecks = 200;

    public string Title { get; } = Top.Find("name")?.Text() ?? Path.GetFileName(Top.Line.File);

    /// <summary>Null unless the checks run as one monitor.</summary>
    public PolicyMonitor? Monitor { get; } = Top.Find("monitor") is null ? null : new(Top, Checks);

    public double Epsilon => Monitor?.Epsilon ?? Budgeting.Total(Checks.Select(check => check.Epsilon));

    public double Delta => Budgeting.Total(Checks.Select(check => check.Delta));

    public static PolicyFile Read(string path, NamedTable? given = null)
    {
        var top = Section.Read(PolicyYaml.Load(path), isTop: true);
        Section[] written = [.. ChecksIn(top).Select(check => Section.Read(check, isTop: false))];
        foreach (PolicyValue source in written.Prepend(top).Select(each => each.Find("source")).OfType<PolicyValue>())
        {
            PolicySource.RequireNoPassword(source);
        }

        top = given is null ? top : PolicySource.Replace(top, written, given);
        var inheritance = new Inheritance(top);
        Section[] sections = [.. written.Select(inheritance.For)];
        inheritance.RequireAllUsed(hasChecks: sections.Length > 0);
        IEnumerable<double> epsilons = top.Find("monitor") is null
            ? SplitEpsilon(top, sections)
            : Enumerable.Repeat(PolicyMonitor.EpsilonFor(top, written, PositiveEpsilonOf), sections.Length);
        var names = new UniqueNames(written.Select(check => check.Find("name")?.Text()).OfType<string>());
        PolicyCheck[] checks =
            [.. sections.Zip(epsilons, (section, epsilon) => new PolicyCheck(section, epsilon, names))];
        RequireDistinctNames(written);
        return new(top, checks, new(top));
    }

    /// <summary>A policy for a guarded session needs no checks, but one that is run does.</summary>
    public static PolicyFile ReadWithChecks(string path, NamedTable? given = null)
    {
        PolicyFile policy = Read(path, given);
        return policy.Checks.Count > 0 ? policy : throw policy.Top.Line.Error("the policy has no checks");
    }

    private static IReadOnlyList<PolicyValue> ChecksIn(Section top) => top.Find("checks") switch
    {
        null => [],
        { IsList: false } checks => throw checks.Error("must be a list, in which each check starts with a dash"),
        var checks when checks.Items().Count > MaxChecks => throw checks.Error($"a policy may have {MaxChecks}"),
        var checks => checks.Items(),
    };

    private static double[] SplitEpsilon(Section top, Section[] checks)
    {
        static double? OwnEpsilon(PolicyValue? given) => given is null ? null : EpsilonOf(given);

        double?[] own = [.. checks.Select(check => check.Find("epsilon")).Select(OwnEpsilon)];
        int sharing = own.Count(epsilon => epsilon is null);
        double share = 0;
        if (top.Find("epsilon") is PolicyValue whole)
        {
            share = ShareOf(whole, Budgeting.Total(own.OfType<double>()), sharing);
        }
        else if (sharing > 0)
        {
            Section first = checks[Array.IndexOf(own, null)];
            throw first.Line.Error("'epsilon' is missing: give it here, or at the top for the whole run");
        }

        return [.. own.Select(epsilon => epsilon ?? share)];
    }

    private static double ShareOf(PolicyValue whole, double taken, int sharing)
    {
        double total = EpsilonOf(whole);
        if (taken > total)
        {
            throw whole.Error("is for the whole run, and the checks' own epsilons add up to more");
        }

        if (total == 0)
        {
            return 0;
        }

        double left = Budgeting.Remainder(total, taken, 1);
        return left > 0 || sharing == 0
            ? Budgeting.Share(left, Math.Max(sharing, 1))
            : throw whole.Error("the checks' own epsilons leave nothing for those that name none");
    }

    /// <summary>It is 0 for a check that reads a snapshot.</summary>
    private static double EpsilonOf(PolicyValue value) => value.Number() == 0 ? 0 : PositiveEpsilonOf(value);

    private static double PositiveEpsilonOf(PolicyValue value) => value.Checked(() =>
    {
        Budgeting.CheckEpsilon(value.Number());
        return value.Number();
    });

    private static void RequireDistinctNames(Section[] checks)
    {
        HashSet<string> seen = [];
        IEnumerable<PolicyValue> names = checks.Select(check => check.Find("name")).OfType<PolicyValue>();
        if (names.FirstOrDefault(name => !seen.Add(name.Text())) is PolicyValue repeated)
        {
            throw repeated.Error($"an earlier check is also called '{repeated.Text()}'");
        }
    }
}
