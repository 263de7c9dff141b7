using DpUnfairnessSql.Files;
using DpUnfairnessSql.Files.Labelling;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>A table's name, and the file or URL where its rows are.</summary>
internal sealed record NamedTable(string Name, string Location);

/// <summary>A table to publish. Null columns publish every column.</summary>
internal sealed record TableChoice(string Table, string[]? Columns)
{
    /// <summary>The name that an analyst uses, if it is not the table's own.</summary>
    public string? Alias { get; init; }
}

/// <summary>The tables that a run offers, as the command line gave them.</summary>
internal sealed record WorkspacePlan
{
    public const string SampleName = "adult";

    public IReadOnlyList<NamedTable> Files { get; init; } = [];

    /// <summary>What the paths were written relative to.</summary>
    public string Folder { get; init; } = ".";

    public string? Database { get; init; }

    public IReadOnlyList<NamedTable> Remotes { get; init; } = [];

    public bool IsGuarded { get; init; }

    /// <summary>Empty publishes every table.</summary>
    public IReadOnlyList<TableChoice> Published { get; init; } = [];

    /// <summary>By table, the column that counts or weighs the people in each row.</summary>
    public IReadOnlyDictionary<string, string> Weights { get; init; } = new Dictionary<string, string>();

    /// <summary>By table, the cap on its survey weights.</summary>
    public IReadOnlyDictionary<string, double> MaxWeights { get; init; } = new Dictionary<string, double>();

    /// <summary>Each column that tells people apart, after its table.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Persons { get; init; } = [];

    /// <summary>The tables whose size the curator declares private.</summary>
    public IReadOnlyList<string> PrivateSizes { get; init; } = [];

    /// <summary>The curator's bins, by TABLE.COLUMN.</summary>
    public IReadOnlyDictionary<string, Bins> Bins { get; init; } = new Dictionary<string, Bins>();

    /// <summary>The curator's labels, by TABLE.COLUMN.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string?>> Labels { get; init; } =
        new Dictionary<string, IReadOnlyList<string?>>();

    /// <summary>The zone of the curator's bins, and of calls that name none.</summary>
    public string? TimeZone { get; init; }

    public bool AllowsCustomMaxSat { get; init; }

    /// <summary>Whether no analyst's SQL will run.</summary>
    public bool IsForItsCurator { get; init; }

    /// <summary>Null is a thousandth of the cap.</summary>
    public double? MinimumCharge { get; init; }

    public int MaxCells { get; init; } = CountPlan.DefaultMaxCells;

    public FileSettings FileSettings { get; init; } = new();

    /// <summary>The columns whose bins were written with a percent sign.</summary>
    public IReadOnlyList<string> BinnedInPercent { get; init; } = [];

    public bool HasPrivateSize => Persons.Count + MaxWeights.Count + PrivateSizes.Count > 0;

    public bool OffersSample => Files.Count == 0 && Database is null && Remotes.Count == 0;

    /// <summary>What a guarded schema or error may list of a file. Null if it is not published.</summary>
    /// <param name="table">The file's name as a table.</param>
    /// <param name="counted">What the run counts, if the command line says so.</param>
    public ListedKeys? ListedKeysOf(string table, CountPlan? counted)
    {
        bool IsTable(string name) => SqlText.NameComparer.Equals(name, table);

        TableChoice[] choices = [.. Published.Where(choice => IsTable(choice.Table))];
        if (choices.Length == 0 && Published.Count > 0)
        {
            return null;
        }

        // Among several files, --columns may be meant for one that has no header.
        IEnumerable<string>? declared = choices.Length > 0 && choices.All(choice => choice.Columns is not null)
            ? choices.SelectMany(choice => choice.Columns!)
            : counted?.Columns.Select(column => column.Name) ?? (Files.Count == 1 ? FileSettings.ColumnNames : null);
        IEnumerable<string> ofPeople = Weights.Concat(Persons).Where(own => IsTable(own.Key)).Select(own => own.Value);
        return new(declared?.Concat(ofPeople).ToArray());
    }

    /// <summary>Makes a call's way of counting people the curator's terms for one table.</summary>
    public WorkspacePlan WithPeople(string table, MeasureOptions options) => this with
    {
        Weights = options.Weight is string weight ? new() { [table] = weight } : new Dictionary<string, string>(),
        MaxWeights = options.MaxWeight is double most ? new() { [table] = most } : new Dictionary<string, double>(),
        Persons = [.. (options.Id ?? []).Select(part => KeyValuePair.Create(table, part))],
        TimeZone = options.TimeZone,
        PrivateSizes = options.PrivateSize is true ? [table] : [],
    };
}
