using Dapper;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace DpUnfairnessSql.Ledger;

/// <summary>
/// A ledger's SQLite file: its creation, its checks and its transactions.
/// It is open only during one of them.
/// </summary>
internal sealed class LedgerFile(string path)
{
    private const int WaitSeconds = 60;
    private const int LockAttempts = 500;
    private const int LockRetryMilliseconds = 20;

    public string FullPath { get; } = Path.GetFullPath(Names.Require(path, "ledger"));

    /// <summary>
    /// The file appears whole or not at all, and never over one that another process made meanwhile.
    /// </summary>
    public void CreateIfMissing(Action<SqliteConnection> fill)
    {
        if (Path.Exists(FullPath))
        {
            return;
        }

        string draft = $"{FullPath}.{Guid.NewGuid():N}.new";
        try
        {
            using FileStream creating = TakeCreationLock();
            if (!Path.Exists(FullPath))
            {
                WriteDraft(draft, fill);
                File.Move(draft, FullPath);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or SqliteException)
        {
            bool hasNoFolder = error is DirectoryNotFoundException;
            string cause = hasNoFolder ? "its folder does not exist" : error.Message;
            throw Unusable($"cannot be created: {cause}", error);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    public T Read<T>(Func<SqliteConnection, T> read) => InTransaction("BEGIN DEFERRED", read);

    /// <summary>
    /// One writer at a time, among all processes. The change is on disk when this returns.
    /// An older format is migrated in the same transaction, so a write that fails leaves it alone.
    /// </summary>
    public T Write<T>(Func<SqliteConnection, T> write)
    {
        // A superuser could write anyway, but a curator who marks the file read-only means it.
        if (new FileInfo(FullPath) is { Exists: true, IsReadOnly: true })
        {
            throw Unusable("cannot be written: the file is read-only");
        }

        return InTransaction("BEGIN IMMEDIATE", connection =>
        {
            LedgerFormat.Upgrade(connection);
            return write(connection);
        });
    }

    public void Write(Action<SqliteConnection> write) => Write(connection =>
    {
        write(connection);
        return true;
    });

    public UnfairnessException Unusable(string cause, Exception? error = null) =>
        new(new Problem(ProblemCode.Ledger, $"'{path}' {cause.TrimEnd('.')}. This call released nothing")
        {
            Argument = "ledger",
        }, error);

    private static SqliteConnection Connect(string file, SqliteOpenMode mode)
    {
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = file,
            Mode = mode,
            Pooling = false,
            DefaultTimeout = WaitSeconds,
        };
        return new(settings.ToString());
    }

    private static void WriteDraft(string draft, Action<SqliteConnection> fill)
    {
        using SqliteConnection connection = Connect(draft, SqliteOpenMode.ReadWriteCreate);
        connection.Open();
        connection.Execute("BEGIN DEFERRED");
        LedgerFormat.Upgrade(connection);
        fill(connection);
        connection.Execute("COMMIT TRANSACTION");
    }

    private T InTransaction<T>(string begin, Func<SqliteConnection, T> work)
    {
        if (!File.Exists(FullPath))
        {
            bool isFolder = Directory.Exists(FullPath);
            throw Unusable(isFolder ? "is a folder" : "does not exist. Give a budget to create it");
        }

        try
        {
            using SqliteConnection connection = Connect(FullPath, SqliteOpenMode.ReadWrite);
            connection.Open();

            // EXTRA also syncs the folder, so a power cut cannot bring the journal back and undo
            // a charge.
            connection.Execute("""
                PRAGMA busy_timeout = 5000;
                PRAGMA synchronous = EXTRA;
                PRAGMA fullfsync = ON
                """);
            connection.Execute(begin);
            CheckFormat(connection);
            T result = work(connection);
            connection.Execute("COMMIT TRANSACTION");
            return result;
        }
        catch (SqliteException error)
        {
            throw Unusable($"{Describe(error)} ({error.Message.TrimEnd('.')})", error);
        }
        catch (Exception error) when (IsMalformedValue(error))
        {
            throw Unusable($"is corrupt: {error.Message}", error);
        }
    }

    private static bool IsMalformedValue(Exception error) =>
        error is FormatException or OverflowException
            or InvalidOperationException or InvalidCastException;

    private static string Describe(SqliteException error) => error.SqliteErrorCode switch
    {
        SQLITE_BUSY or SQLITE_LOCKED => $"stayed locked by another program for {WaitSeconds} s",
        SQLITE_CORRUPT or SQLITE_NOTADB or SQLITE_ERROR => "is corrupt, or not a ledger",
        _ => "cannot be opened or written",
    };

    private void CheckFormat(SqliteConnection connection)
    {
        // An emptied file must not pass for a new ledger: that would refund the whole budget.
        if (connection.ExecuteScalar<long>("PRAGMA application_id") != LedgerFormat.ApplicationId)
        {
            throw Unusable("is corrupt, or not a ledger: it is empty or belongs to another program");
        }

        int version = LedgerFormat.VersionOf(connection);
        if (version > LedgerFormat.Latest)
        {
            throw Unusable(
                $"has the newer format version {version}, " +
                $"and this release reads up to version {LedgerFormat.Latest}. Upgrade to use it");
        }

        if (version < 1)
        {
            throw Unusable($"is corrupt: its format version is {version}");
        }
    }

    // File.Move checks for its target and then renames, so two creators must not reach it together.
    private FileStream TakeCreationLock()
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                return new FileStream(
                    FullPath + ".lock",
                    FileMode.OpenOrCreate,
                    FileAccess.Write,
                    FileShare.None,
                    bufferSize: 1,
                    FileOptions.DeleteOnClose);
            }
            catch (IOException error) when (error is not DirectoryNotFoundException && attempt < LockAttempts)
            {
                Thread.Sleep(LockRetryMilliseconds);
            }
        }
    }
}
