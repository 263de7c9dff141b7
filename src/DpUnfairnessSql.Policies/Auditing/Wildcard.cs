using DpUnfairnessSql.Files;
using DpUnfairnessSql.Mechanisms.Sum;
using DpUnfairnessSql.Policies.Tables;

namespace DpUnfairnessSql.Policies.Auditing;

/// <summary>The bare <c>*</c> of <c>race ~ *</c>, which stands for every other column.</summary>
internal static class Wildcard
{
    public const string Star = "*";

    /// <summary>It takes the text, since a parsed criterion no longer knows which names were quoted.</summary>
    public static bool IsIn(string criterion) => CriterionText.BareNames(criterion).Contains(Star);

    public static void RequireFits(MeasureCall call)
    {
        if (call.Criteria is not [{ Outcome: [Star] }])
        {
            throw UsageException.InArgument(
                "criterion",
                "* stands alone after ~ in an audit's only criterion, as in 'race ~ *' or 'race ~ * | job'",
                "Write \"*\" for a column of that name");
        }

        const string OnlyTvd = "only tvd's pooled method can tell what is beyond chance";
        const string OnlyRows = "chance is worked out for rows that are drawn one by one and count equally";
        MeasureOptions options = call.Options;
        (bool IsGiven, string Option, string Cause)[] misfits =
        [
            (options.Measures?.All(measure => Names.Comparer.Equals(measure, "tvd")) is false, "measure", OnlyTvd),
            (!Names.Comparer.Equals(options.Method ?? "pooled", "pooled"), "method", OnlyTvd),
            (options.Favorable is not null, "favorable", "there is no one outcome to split"),
            (options.Id is not null, "person", $"{OnlyRows}. Give a table with one row for each person"),
            (options.MaxWeight is not null, "max_weight", OnlyRows),
        ];
        if (Array.Find(misfits, misfit => misfit.IsGiven) is (true, string option, string cause))
        {
            throw UsageException.InArgument(option, $"cannot go with * in a criterion: {cause}");
        }
    }

    /// <summary>The columns share the chance of a miss (Bonferroni), so that all intervals hold together.</summary>
    public static MeasureCall HoldingTogether(MeasureCall call)
    {
        double ofAll = MeasureParameters.Confidence.Read(call.Options.Confidence?.ToText());
        double ofEach = Math.Min(1 - ((1 - ofAll) / call.Criteria.Count), Math.BitDecrement(1.0));
        return call with { Options = call.Options with { Confidence = ofEach } };
    }

    /// <summary>The call with a criterion for each of the source's columns that has no other role.</summary>
    public static MeasureCall Expand(MeasureCall call, IEnumerable<string> columns)
    {
        Criterion pattern = call.Criteria[0];
        string?[] taken = [.. pattern.Protected, .. pattern.Admissible, .. call.Options.Per ?? [], call.Options.Weight];

        // A file's header is matched without case in any alphabet.
        IEnumerable<string> names = taken.OfType<string>().Select(name => name.Normalize());
        string[] candidates = [.. columns.Where(column => !names.Contains(column, StringComparer.OrdinalIgnoreCase))];
        if (candidates.Length == 0)
        {
            throw UsageException.InArgument("criterion", $"'{call.TableName}' has no other column to stand for *");
        }

        return call with
        {
            Criteria = [.. candidates.Select(column => new Criterion(pattern.Protected, [column], pattern.Admissible))],
            ProxyCandidates = candidates,
            Options = call.Options with { Measures = ["tvd"], Sampling = true },
        };
    }
}
