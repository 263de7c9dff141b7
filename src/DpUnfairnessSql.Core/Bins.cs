namespace DpUnfairnessSql;

/// <summary>How to group a column of numbers or dates. A bin includes its lower edge.</summary>
/// <remarks>Choose bins without looking at the data.</remarks>
public sealed class Bins
{
    // Some servers raise on overflow. The SQL that avoids it relies on these limits.
    private const double MinWidth = 1e-15;
    private const double MaxWidth = 1e15;
    private const int MaxEdges = 1000;

    private Bins(double? width, double[] edges, DatePeriod? period = null)
    {
        Period = period;
        Width = width;
        Edges = edges;
    }

    /// <summary>The calendar period, if these are bins for dates.</summary>
    public DatePeriod? Period { get; }

    internal double? Width { get; }

    internal IReadOnlyList<double> Edges { get; }

    /// <summary>The lowest bin's number, and the one past the highest.</summary>
    internal (double First, double End) Numbers =>
        Edges.Count > 0 ? (0, Edges.Count + 1) : (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Every bin's label in order, for bins at edges.</summary>
    internal IEnumerable<string> LabelsAtEdges => Enumerable.Range(0, Edges.Count + 1).Select(LabelByEdges);

    /// <summary>Bins of one width, with an edge at zero.</summary>
    public static Bins OfWidth(double width) => width is >= MinWidth and <= MaxWidth
        ? new(width, [])
        : throw Invalid($"a width must be positive, from 1e-15 to 1e15, not {width.ToText()}");

    /// <summary>Bins split at increasing edges, with one below the first and one from the last up.</summary>
    public static Bins AtEdges(params double[] edges)
    {
        if (edges.Length is 0 or > MaxEdges)
        {
            throw Invalid($"give from 1 to {MaxEdges} edges, not {edges.Length}");
        }

        var bins = new Bins(null, [.. edges]);
        IEnumerable<(double Lower, double Upper)> neighbours = edges.Zip(edges.Skip(1));
        bool areIncreasing = neighbours.All(pair => pair.Lower < pair.Upper);
        return areIncreasing && edges.All(double.IsFinite)
            ? bins
            : throw Invalid($"edges must be finite and increasing, not {bins}");
    }

    /// <summary>Bins for dates and timestamps, of one calendar period each.</summary>
    public static Bins OfPeriod(DatePeriod period) =>
        Enum.IsDefined(period) ? new(null, [], period) : throw Invalid($"{period} is not a period");

    /// <summary>The width, the list of edges, or the period's name.</summary>
    public override string ToString() =>
        Period?.Name() ?? Width?.ToText() ?? $"[{string.Join(", ", Edges.Select(NumberText.ToText))}]";

    /// <summary>A bin's label, from its number.</summary>
    internal string Label(double bin) => this switch
    {
        { Period: not null } => DateBins.Label(bin),
        { Width: double width } => LabelByWidth(bin, width),
        _ => LabelByEdges((int)bin),
    };

    /// <summary>The number of the bin with this label, if there is one.</summary>
    internal double? NumberOf(string label)
    {
        string lowerEdge = label.Split(',')[0].TrimStart('[', '>', '=');
        double? bin = label.StartsWith('<') && Edges.Count > 0 ? 0 : StartingAt(lowerEdge);
        return bin is double number && Label(number) == label ? number : null;
    }

    /// <summary>The number of the bin whose lower edge is this value, if there is one.</summary>
    internal double? StartingAt(string text)
    {
        if (Period is DatePeriod period)
        {
            return DateBins.StartingOn(text, period);
        }

        if (NumberText.ParseOrNull(text) is not double edge || !double.IsFinite(edge)
            || !ExactDecimal.Spells(text, edge))
        {
            return null;
        }

        if (Width is not double width)
        {
            int below = Edges.Count(other => other <= edge);
            return Edges.Contains(edge) ? below : null;
        }

        double bin = Math.Round(edge / width);
        bool isEdge = double.IsFinite(bin) && ExactDecimal.Of(bin) * ExactDecimal.Of(width) == ExactDecimal.Of(edge);
        return isEdge ? bin : null;
    }

    /// <summary>Whether two numbers, the lesser first, fall in different bins.</summary>
    internal bool Parts(double least, double greatest) => Width is double width
        ? Math.Floor(least / width) != Math.Floor(greatest / width)
        : Edges.Any(edge => least < edge && edge <= greatest);

    /// <summary>How many bins there are from one number up to, but without, another.</summary>
    internal double CountFrom(double first, double end) =>
        Period is DatePeriod period ? Math.Round((end - first) / period.MeanDays()) : end - first;

    private static UnfairnessException Invalid(string cause) => UnfairnessException.InArgument("bins", cause);

    /// <summary>Bin i starts at i times the width.</summary>
    private static string LabelByWidth(double bin, double width)
    {
        if (!double.IsFinite(bin))
        {
            return bin.ToText();
        }

        ExactDecimal lower = ExactDecimal.Of(bin) * ExactDecimal.Of(width);
        ExactDecimal upper = lower + ExactDecimal.Of(width);
        return $"[{lower}, {upper})";
    }

    /// <summary>A bin's number counts the edges at or below its values. NaN has -1.</summary>
    private string LabelByEdges(int bin) => bin switch
    {
        < 0 => double.NaN.ToText(),
        0 => $"< {Edges[0].ToText()}",
        _ when bin == Edges.Count => $">= {Edges[^1].ToText()}",
        _ => $"[{Edges[bin - 1].ToText()}, {Edges[bin].ToText()})",
    };
}
