using DpUnfairnessSql.Testing;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Benchmarks;

/// <summary>Where a connection's generated tables go. At ten times the size they would take 16 GB in memory, so they go in a compressed file.</summary>
internal sealed class Storage : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("dpfair-bench-");
    private readonly DuckDBConnection db;

    public Storage(DuckDBConnection db, int scale)
    {
        this.db = db;
        if (scale > 1)
        {
            db.Run($"SET memory_limit = '4GB'; SET temp_directory = '{folder.FullName}/spill'; ATTACH '{folder.FullName}/stored.duckdb'; USE stored");
        }
    }

    public void Dispose()
    {
        db.Close();
        folder.Delete(recursive: true);
    }
}
