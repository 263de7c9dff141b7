namespace DpUnfairnessSql;

/// <summary>How to group a numeric column. A bin includes its lower edge. Choose bins without looking at the data.</summary>
public sealed class Bins
{
    // Some servers raise on overflow, so an extreme width would turn an error into a probe for the largest value.
    private const double MinWidth = 1e-15;
    private const double MaxWidth = 1e15;
    private const int MaxEdges = 1000;

    private Bins(double? width, double[] edges) => (Width, Edges) = (width, edges);

    internal double? Width { get; }

    internal IReadOnlyList<double> Edges { get; }

    /// <summary>Bins of one width, with an edge at zero.</summary>
    public static Bins OfWidth(double width) => width is >= MinWidth and <= MaxWidth
        ? new(width, [])
        : throw UnfairnessException.InArgument("bins", $"a width must be positive, from 1e-15 to 1e15, not {width.Spell()}");

    /// <summary>Bins split at increasing edges, with one below the first and one from the last up.</summary>
    public static Bins AtEdges(params double[] edges)
    {
        if (edges.Length is 0 or > MaxEdges)
        {
            throw UnfairnessException.InArgument("bins", $"give from 1 to {MaxEdges} edges, not {edges.Length}");
        }

        var bins = new Bins(null, [.. edges]);
        return edges.All(double.IsFinite) && edges.Zip(edges.Skip(1)).All(pair => pair.First < pair.Second)
            ? bins
            : throw UnfairnessException.InArgument("bins", $"edges must be finite and increasing, not {bins}");
    }

    /// <summary>The width, or the list of edges, as SQL writes it.</summary>
    public override string ToString() => Width?.Spell() ?? $"[{string.Join(", ", Edges.Select(NumberText.Spell))}]";

    /// <summary>Bin i of a width starts at i times it. With edges, i counts those at or below the value, and NaN has -1.</summary>
    internal string Label(double index)
    {
        if (Width is double width)
        {
            string Edge(double multiple) => (ExactDecimal.Of(multiple) * ExactDecimal.Of(width)).ToString();
            return double.IsFinite(index) ? $"[{Edge(index)}, {Edge(index + 1)})" : index.Spell();
        }

        int bin = (int)index;
        return bin switch
        {
            < 0 => double.NaN.Spell(),
            0 => $"< {Edges[0].Spell()}",
            _ when bin == Edges.Count => $">= {Edges[^1].Spell()}",
            _ => $"[{Edges[bin - 1].Spell()}, {Edges[bin].Spell()})",
        };
    }
}
