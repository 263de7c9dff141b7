using DpUnfairnessSql.Files;
using DpUnfairnessSql.Files.Delimited;
using DpUnfairnessSql.Files.Labelling;
using DpUnfairnessSql.Files.Scripts;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Policies.Tables;

/// <summary>A run's open tables, and the connection for its SQL: the owner's, or a guarded one.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly List<RawTable> _files = [];
    private readonly FileValues _fileValues = new();
    private readonly WorkspacePlan _plan;
    private readonly RunContext _context;
    private readonly DuckDBConnection _owner;
    private readonly ScratchFolder _scratch;
    private readonly SourceFiles _sourceFiles;
    private readonly GuardedSession? _session;
    private bool _isZoneUnclear;

    public Workspace(WorkspacePlan plan, ColumnUse use, BudgetLedger? ledger, RunContext context)
    {
        if (plan.IsGuarded && ledger is null)
        {
            throw new UsageException(
                $"a guarded session needs a cap on the privacy budget: " +
                $"give {new Mention("budget")}, and {new Mention("ledger")} to make it last");
        }

        RequireDistinctNames([.. plan.Files, .. plan.Remotes]);
        _sourceFiles = new(table => OfferFile(new(_owner!, context.Cancellation), table, use), IsTable);
        var options = new UnfairnessOptions
        {
            Ledger = ledger,
            MaxCells = plan.MaxCells,
            MinimumCharge = plan.MinimumCharge,
            TableForSource = _sourceFiles.TableFor,
            ValueForText = ValueForText,
            OriginOf = source => SourceOrigin.Of(source, plan),
            OnProblem = context.Notify,
        };
        _plan = plan;
        _context = context;
        _owner = Connect(plan.Database);
        _scratch = new();
        try
        {
            UseZone(use.Plan?.TimeZone ?? ScriptZone.Utc);
            OfferTables(plan.IsGuarded ? GuardedUse(use, plan) : use);
            if (plan.IsGuarded)
            {
                _session = context.WithProgress("Connecting", () => OpenSession(options));
            }
            else
            {
                _owner.RegisterUnfairnessFunctions(options);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The column of counts, if the file was grouped as it was read.</summary>
    public string? CountColumn { get; private set; }

    /// <summary>Whether a server's row policy has made a size private, though no option did.</summary>
    public bool HasTableOfPrivateSize => _session?.TablesOfPrivateSize.Count > 0;

    /// <summary>The file of an audit or a gate, unless its source is something else.</summary>
    public RawTable? OnlyFile => _files is [RawTable only] ? only : null;

    /// <summary>Whether a file leaves its numbers and dates to be recognised, as the options direct.</summary>
    public bool HasUntypedFile => _files.Exists(file => file.IsUntyped);

    /// <summary>What a text in a match or a label list would be as a value of a source's column.</summary>
    public string? ValueForText(string source, string column, string text) =>
        _fileValues.ValueFor(_sourceFiles.OfferedFor(source) ?? source, column, text);

    /// <summary>Runs every statement, and keeps the last result that has columns.</summary>
    public ResultTable RunScript(SqlScript script) => Run("Running", connection =>
    {
        UseZone(ScriptZone.Of(script, _plan.TimeZone ?? ScriptZone.Utc));
        var database = new Database(connection, _context.Cancellation);
        return _plan.IsGuarded ? database.LastResult(script.Text) : new OwnerScript(database, _sourceFiles).Run(script);
    });

    public T Run<T>(string activity, Func<DuckDBConnection, T> work) =>
        _context.WithProgress(activity, () => RunExplainingBadLines(work));

    public void Dispose()
    {
        _session?.Dispose();
        _owner.Dispose();
        _fileValues.Dispose();
        _scratch.Dispose();
    }

    private static ColumnUse GuardedUse(ColumnUse use, WorkspacePlan plan) =>
        use.Guarded(plan.Bins, plan.Weights, plan.Persons, plan.HasPrivateSize);

    private static void RequireDistinctNames(IEnumerable<NamedTable> tables)
    {
        foreach ((string name, int count) in tables.CountBy(table => table.Name, SqlText.NameComparer))
        {
            if (count > 1)
            {
                throw new UsageException($"the table name '{name}' is given twice");
            }
        }
    }

    private static DuckDBConnection Connect(string? database)
    {
        if (database is not null && !File.Exists(database))
        {
            throw UsageException.InArgument("database", $"'{database}' does not exist");
        }

        var settings = new DuckDBConnectionStringBuilder
        {
            DataSource = database is null ? ":memory:" : Path.GetFullPath(database),
            ["autoinstall_known_extensions"] = "false",
        };
        if (database is not null)
        {
            settings["access_mode"] = "READ_ONLY";
        }

        return Database.Open(settings.ConnectionString);
    }

    private void UseZone(string? zone)
    {
        _isZoneUnclear = zone is null;
        RequireClearZone();
        _fileValues.Zone = zone ?? ScriptZone.Utc;
        new Database(_owner, _context.Cancellation).Execute(DateFormat.UseZoneSql(_fileValues.Zone));
    }

    private void RequireClearZone()
    {
        if (_isZoneUnclear && _fileValues.ZonedColumn is string column)
        {
            throw new UsageException(
                $"the times in column '{column}' are read in one zone for the whole run. " +
                "Give every call the same time_zone, as a plain text, or run the calls one at a time");
        }
    }

    private bool IsTable(string name)
    {
        string sql = $"FROM information_schema.tables WHERE lower(table_name) = lower({SqlText.Literal(name)})";
        return new Database(_owner, _context.Cancellation).Rows(sql).Count > 0;
    }

    private GuardedSession OpenSession(UnfairnessOptions options)
    {
        try
        {
            return new(Publisher.Tables(_plan, _owner), options);
        }
        catch (UnfairnessException error) when (error.DependsOnData)
        {
            // The analyst may be reading this run's errors.
            throw new UsageException(
                "a table cannot be published as given. Its curator can see why by running without --guarded");
        }
    }

    private T RunExplainingBadLines<T>(Func<DuckDBConnection, T> work)
    {
        try
        {
            return work(_session?.Connection ?? _owner);
        }
        catch (Exception error) when (_session is null && DelimitedFile.IsReadError(error))
        {
            // DuckDB met a bad line far into a file. The careful reader names the option to give.
            foreach (RawTable file in _files)
            {
                file.ReadCarefully?.Invoke();
            }

            throw;
        }
    }

    private void OfferTables(ColumnUse use)
    {
        var database = new Database(_owner, _context.Cancellation);

        // What spills from memory is private too, so it goes where only this user can read it.
        string spillFolder = SqlText.Literal(_scratch.NewPath());
        database.Execute($"SET temp_directory = {spillFolder}");
        if (_plan.OffersSample)
        {
            database.Execute(Resources.Read("sample.sql"));
        }

        foreach (NamedTable table in _plan.Files)
        {
            ListedKeys? listed = _plan.IsGuarded ? _plan.ListedKeysOf(table.Name, use.Plan) : use.Listed;
            OfferFile(database, table, use with { Listed = listed });
            if (listed?.WouldShowARow(_files[^1]) is true)
            {
                throw new UsageException(
                    $"the rows of '{table.Name}' do not all have the same keys, so a list of its columns could show " +
                    $"one row's. Name the keys with {FileOption.ColumnNames} or, when guarded, " +
                    $"with --publish TABLE=a,b,...");
            }

            _sourceFiles.KeepAsTable(SqlText.SourceOf(table.Name));
        }
    }

    private void OfferFile(Database database, NamedTable table, ColumnUse use)
    {
        // Notes and errors about a file can quote its rows, so a guarded run shows neither.
        Action<Problem> say = _plan.IsGuarded ? _ => { } : _context.Notify;
        string path = table.Location;
        FileSettings settings = _plan.FileSettings with { HasPrivateSize = use.HasPrivateSize };
        var file = new InputFile(path, settings, _scratch, say, _context.Cancellation);
        try
        {
            FileTable offered = _context.WithProgress(
                $"Reading {Path.GetFileName(path)}",
                () => FileTable.Offer(database, table.Name, file, use));
            _files.Add(offered.Raw);
            _fileValues.Add(table.Name, offered.TextColumns);
            CountColumn = offered.CountColumn;
        }
        catch (Exception error) when (MustHide(error, path))
        {
            throw new UsageException(
                $"the file for '{table.Name}' cannot be read as given. " +
                "Its curator can see why by running without --guarded");
        }

        RequireClearZone();
    }

    // That there is nothing at a path is the one error that says nothing of rows.
    private bool MustHide(Exception error, string path)
    {
        bool hasRows = File.Exists(path) || path == InputFile.StandardInput || FileSet.Matches(path);
        return _plan.IsGuarded && hasRows && error is not OperationCanceledException;
    }
}
