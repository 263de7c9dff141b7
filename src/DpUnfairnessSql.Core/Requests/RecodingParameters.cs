using System.Text.Json.Nodes;
using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Parsing;

namespace DpUnfairnessSql.Requests;

/// <summary>The named parameters that turn values into labels.</summary>
internal static class RecodingParameters
{
    public static Parameter<IReadOnlyDictionary<string, Bins>> BinsByColumn { get; } =
        new("bins", given => given.ByColumn("{'age': 10, 'score': [3, 7], 'applied': 'month'}", ReadBins));

    public static Parameter<ValueMatch?> Favorable { get; } = new("favorable", MatchArgument.ReadIfGiven);

    public static Parameter<ValueMatch?> Adverse { get; } = new("adverse", MatchArgument.ReadIfGiven);

    // Within these limits, no step of sharing out an amount can overflow on a server.
    public static Parameter<double?> MaxValue { get; } = new(
        "max_value",
        given => given.IsNull ? null : given.Number(most => most is >= 1e-15 and <= 1e15, "from 1e-15 to 1e15"));

    /// <summary>The ways to split an outcome in two, of which a call may have one.</summary>
    public static IReadOnlyList<Parameter> Splits { get; } = [Favorable, Adverse, MaxValue];

    public static Parameter<IReadOnlyDictionary<string, IReadOnlyList<string?>>> Labels { get; } =
        new("labels", given => given.ByColumn("{'race': ['a', 'b']}", ReadLabels));

    /// <summary>The plan with its recodings, each of which is for one of its label columns.</summary>
    public static CountPlan AddTo(CountPlan plan, Arguments arguments)
    {
        var recodings = new Dictionary<string, Recoding>(Names.Comparer);
        foreach ((string column, Bins bins) in arguments.Get(BinsByColumn))
        {
            RequireLabelColumn(plan, column, BinsByColumn);
            recodings[column] = new() { Bins = bins };
        }

        var apart = SetApart.Read(arguments);
        foreach ((string column, IReadOnlyList<string?> listed) in arguments.Get(Labels))
        {
            RequireLabelColumn(plan, column, Labels);
            IReadOnlyList<string?> labels = apart.Joining(column, listed);
            recodings[column] = recodings.GetValueOrDefault(column, Recoding.None).Declaring(column, labels);
        }

        if (OnlySplit(arguments) is Parameter split)
        {
            string outcome = OnlyOutcome(plan, split);
            var inTwo = new Recoding
            {
                Favorable = arguments.Get(Favorable) ?? arguments.Get(Adverse),
                IsAdverse = split == Adverse,
                MaxValue = arguments.Get(MaxValue),
            };
            if (!recodings.TryAdd(outcome, inTwo))
            {
                throw split.InvalidFor(
                    outcome, $"gives '{outcome}' its two labels, so it cannot also have bins or labels");
            }
        }

        apart.RequireFits(recodings);
        CountPlan recoded = plan with
        {
            Recodings = recodings,
            MatchedByText = [.. apart.Matches.Where(each => each.Match.Texts.Count > 0).Select(each => each.Column)],
            People = plan.People with { HasAmounts = arguments.Get(MaxValue) is not null },
        };
        RequireFewSegments(recoded);
        return recoded;
    }

    public static IReadOnlyList<string?> ReadLabels(string column, Argument given)
    {
        IReadOnlyList<string?> labels = given.IsNull ? [] : given.Values();
        if (labels.Count == 0)
        {
            throw Labels.InvalidFor(column, $"the list for '{column}' is empty");
        }

        HashSet<string?> seen = [];
        foreach (string? label in labels)
        {
            if (label == Label.Other)
            {
                throw Labels.InvalidFor(
                    column, $"'{label}' stands for all undeclared values, so it cannot be declared");
            }

            if (!seen.Add(label))
            {
                throw Labels.InvalidFor(column, $"the list for '{column}' repeats '{label ?? "NULL"}'");
            }
        }

        return ValueMatch.OfTexts(given.Name, labels).Values;
    }

    private static Bins ReadBins(string column, Argument given)
    {
        double Number(JsonNode? node) =>
            given.Part(node).Number() ?? throw given.Invalid($"a width or edge of '{column}' is NULL");

        if (given.Value is JsonArray edges)
        {
            return Bins.AtEdges([.. edges.Select(Number)]);
        }

        // A MAP has one value type, so it can mix widths and edges only as text.
        string? text = given.Text();
        if (text is ['[', .. string listed, ']'])
        {
            return Bins.AtEdges([.. listed.Split(',').Select(edge => Number(edge))]);
        }

        if (text is null || ValueMatch.IsNumber(text))
        {
            return Bins.OfWidth(Number(given.Value));
        }

        return DateBins.PeriodNamed(text) is DatePeriod period
            ? Bins.OfPeriod(period)
            : throw given.Invalid($"'{text}' is not a number, nor one of 'year', 'quarter', 'month', 'week', 'day'");
    }

    private static void RequireLabelColumn(CountPlan plan, string name, Parameter namedBy)
    {
        if (!plan.LabelColumnsByRole.Any(named => Names.Comparer.Equals(named.Column, name)))
        {
            throw namedBy.InvalidFor(
                name, $"column '{name}' is not in {CriterionText.Format(plan.Criteria)}, nor in per");
        }
    }

    private static Parameter? OnlySplit(Arguments arguments) => Splits.Where(arguments.Has).ToArray() switch
    {
        [var first, var second, ..] =>
            throw second.Invalid($"stands in place of {new Mention(first.Name)}: give only one"),
        var given => given.SingleOrDefault(),
    };

    private static string OnlyOutcome(CountPlan plan, Parameter split)
    {
        string[] outcomes = [.. plan.Criteria.SelectMany(criterion => criterion.Outcome).Distinct(Names.Comparer)];
        return outcomes.Length == 1
            ? outcomes[0]
            : throw split.Invalid($"needs one outcome column, and this call has {Names.Listed(outcomes)}");
    }

    private static void RequireFewSegments(CountPlan plan)
    {
        double segments = plan.CountOfCombinations(plan.Segments);
        if (segments > CountPlan.MaxSegments)
        {
            throw UnfairnessException.Of(
                ProblemCode.LimitExceeded,
                "per",
                column: null,
                $"its labels make {segments.Brief()} segments, and a call may have {CountPlan.MaxSegments}");
        }
    }
}
