using DpUnfairnessSql.Cli.Files;

namespace DpUnfairnessSql.Cli;

/// <summary>The tables that a run offers, as the command line gave them.</summary>
internal sealed record WorkspacePlan
{
    public required IReadOnlyList<(string Name, string Path)> Files { get; init; }

    public required string? Database { get; init; }

    public required IReadOnlyList<(string Name, string Url)> Remotes { get; init; }

    public required bool IsGuarded { get; init; }

    /// <summary>Empty publishes every table, and null columns publish every column.</summary>
    public required IReadOnlyList<(string Table, string[]? Columns)> Published { get; init; }

    public IReadOnlyList<(string Table, string Column)> Weights { get; init; } = [];

    public required int MaxCells { get; init; }

    public required FileSettings FileSettings { get; init; }

    public bool OffersSample => Files.Count == 0 && Database is null && Remotes.Count == 0;
}
