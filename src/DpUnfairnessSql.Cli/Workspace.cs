using DpUnfairnessSql.Cli.Files;
using DpUnfairnessSql.Cli.Output;
using DpUnfairnessSql.Requests;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Cli;

/// <summary>A run's open tables, and the connection that its SQL gets: the owner's, or a guarded one.</summary>
internal sealed class Workspace : IDisposable
{
    public const string SampleName = "adult";

    private readonly ScratchFolder _scratch;
    private readonly List<RawTable> _files = [];
    private readonly Terminal _terminal;
    private readonly DuckDBConnection _owner;
    private readonly GuardedSession? _session;

    public Workspace(WorkspacePlan plan, ColumnUse use, BudgetLedger? ledger, Terminal terminal)
    {
        if (plan.IsGuarded && ledger is null)
        {
            throw new UnfairnessException("a guarded session needs a cap on the privacy budget: give --budget, and --ledger to make it last");
        }

        if (plan.Files.Concat(plan.Remotes).CountBy(table => table.Name, Names.Comparer).FirstOrDefault(name => name.Value > 1).Key is string repeated)
        {
            throw new UnfairnessException($"the table name '{repeated}' is given twice");
        }

        var options = new UnfairnessOptions { Ledger = ledger, MaxCells = plan.MaxCells };
        (_terminal, _owner, _scratch) = (terminal, Connect(plan.Database), new());
        try
        {
            OfferTables(plan, plan.IsGuarded ? ColumnUse.Guarded : use);
            if (plan.IsGuarded)
            {
                _session = terminal.WithProgress("Connecting", () => new GuardedSession(Publisher.Tables(plan, _owner), options));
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

    public T Run<T>(string activity, Func<DuckDBConnection, T> work) => _terminal.WithProgress(activity, () =>
    {
        try
        {
            return work(_session?.Connection ?? _owner);
        }
        catch (Exception error) when (_session is null && DelimitedFile.IsReadError(error))
        {
            // DuckDB met a bad line far into a file. The careful reader names the option that settles it.
            _files.ForEach(file => file.ReadCarefully?.Invoke());
            throw;
        }
    });

    public void Dispose()
    {
        _session?.Dispose();
        _owner.Dispose();
        _scratch.Dispose();
    }

    private static DuckDBConnection Connect(string? database)
    {
        if (database is not null && !File.Exists(database))
        {
            throw UnfairnessException.InArgument("--database", $"'{database}' does not exist");
        }

        var settings = new DuckDBConnectionStringBuilder { DataSource = database is null ? ":memory:" : Path.GetFullPath(database), ["autoinstall_known_extensions"] = "false" };
        if (database is not null)
        {
            settings["access_mode"] = "READ_ONLY";
        }

        var connection = new DuckDBConnection(settings.ConnectionString);
        connection.Open();
        return connection;
    }

    private void OfferTables(WorkspacePlan plan, ColumnUse use)
    {
        var database = new Database(_owner, _terminal.Cancellation);

        // What spills from memory is private too, so it goes where only this user can read it.
        database.Execute($"SET temp_directory = {Counting.ValueSql.Literal(_scratch.NewPath())}");
        if (plan.OffersSample)
        {
            database.Execute(Dpfair.Resource("sample.sql"));
        }

        foreach ((string name, string path) in plan.Files)
        {
            var file = new InputFile(path, plan.FileSettings, _scratch, plan.IsGuarded ? _ => { } : _terminal.Say, _terminal.Cancellation);
            try
            {
                (RawTable raw, CountColumn) = _terminal.WithProgress($"Reading {Path.GetFileName(path)}", () => FileTable.Offer(database, name, file, use));
                _files.Add(raw);
            }
            catch (Exception error) when (plan.IsGuarded && File.Exists(path) && error is not OperationCanceledException)
            {
                throw new UnfairnessException($"the file for '{name}' cannot be read as given. Its curator can see why by running without --guarded");
            }
        }
    }
}
