using System.Data.Common;
using ClickHouse.Driver.ADO;
using DpUnfairnessSql.Servers;
using Microsoft.Data.SqlClient;
using Npgsql;

namespace DpUnfairnessSql;

/// <summary>Tables on database servers, to publish in a <see cref="GuardedSession"/>. The server counts.</summary>
/// <remarks>A table's name may be qualified, and is spelt in the case that the server has it.</remarks>
public static class ServerTable
{
    /// <summary>A table on your own Npgsql, ClickHouse.Driver or SqlClient connection.</summary>
    /// <remarks>The connection is left open or closed as it was.</remarks>
    public static TableSource On(DbConnection connection, string table) =>
        new ServerSource(DialectOf(connection), new ServerLink(() => connection, owned: false), new(table, "table"));

    /// <summary>A table on your own data source, from which each query takes a connection.</summary>
    public static TableSource On(DbDataSource dataSource, string table) => Creating(dataSource.CreateConnection, table);

    /// <summary>
    /// A table at a URL such as <c>postgresql://user@host:5432/db?table=people</c>, or <c>clickhouse://</c>, or
    /// <c>sqlserver://</c>.
    /// </summary>
    /// <exception cref="UnfairnessException">The URL is malformed. The message never repeats it.</exception>
    public static TableSource FromUrl(string url)
    {
        var parsed = RemoteUrl.Parse(url);
        return Creating(parsed.CreateConnection, parsed.Table);
    }

    private static ServerSource Creating(Func<DbConnection> create, string table)
    {
        using DbConnection unopened = create();
        return new(DialectOf(unopened), new ServerLink(create, owned: true), new(table, "table"));
    }

    private static Dialect DialectOf(DbConnection connection) => connection switch
    {
        NpgsqlConnection => new PostgreSqlDialect(),
        ClickHouseConnection => new ClickHouseDialect(),
        SqlConnection => new SqlServerDialect(),
        _ => throw UnfairnessException.InArgument(
            "connection",
            $"{connection.GetType()} is not supported; use Npgsql, ClickHouse.Driver or Microsoft.Data.SqlClient"),
    };
}
