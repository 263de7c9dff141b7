using DpUnfairnessSql.Requests;

namespace DpUnfairnessSql.Files.Scripts;

/// <summary>A call of one of our functions, with the arguments that are not NULL under their declared names.</summary>
internal sealed record SqlCall(ILookup<string, SqlNode> Arguments)
{
    /// <summary>Each binned column, and whether its bins are calendar periods.</summary>
    public IEnumerable<(string Column, bool IsByPeriod)> Bins =>
        from entry in Arguments["bins"].SelectMany(Entries)
        select (entry.Key, entry.Value.All.Any(node => DateBins.PeriodNamed(node.Text ?? "") is not null));

    public bool HasAmount => Arguments.Contains("max_value");

    /// <summary>The outcome, if it is an amount and is named by a plain text.</summary>
    public string? AmountColumn => HasAmount ? TextOf("outcome") : null;

    /// <summary>Null for any other function.</summary>
    public static SqlCall? Of(SqlNode call)
    {
        if (SqlFunctions.All.FirstOrDefault(ours => ours.Name == call.Function) is not SqlFunction function)
        {
            return null;
        }

        string[] declared = [.. function.Positional.Concat(function.Named).Select(parameter => parameter.Name)];
        var given =
            from argument in call.Children.Index()
            where !argument.Item.IsNull
            let name = argument.Item.Alias is "" ? declared.ElementAtOrDefault(argument.Index) : argument.Item.Alias
            select (Name: name ?? "", Value: argument.Item);
        return new(given.ToLookup(argument => argument.Name, argument => argument.Value, SqlText.NameComparer));
    }

    /// <summary>Null if the argument is left out, or is not a plain text.</summary>
    public string? TextOf(string argument) => Arguments[argument].Select(value => value.Text).FirstOrDefault();

    /// <summary>The plain texts in an argument, which may be a list.</summary>
    public IEnumerable<string> TextsIn(string argument) =>
        Arguments[argument].SelectMany(value => value.All).Select(node => node.Text).OfType<string>();

    // DuckDB parses MAP {'a': 1} as map(['a'], [1]).
    private static IEnumerable<(string Key, SqlNode Value)> Entries(SqlNode byColumn) =>
        (byColumn.Function, byColumn.Children.ToArray()) switch
        {
            ("map", [var keys, var values]) => keys.Children.Select(key => key.Text ?? "").Zip(values.Children),
            (_, var fields) => fields.Select(field => (field.Alias, field)),
        };
}
