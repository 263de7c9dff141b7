using System.Data;
using System.Data.Common;
using DpUnfairnessSql.Sources;
using Microsoft.Data.SqlClient;
using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace DpUnfairnessSql.Servers.Tests;

/// <summary>
/// No SQL Server runs here. These show that Microsoft's parser accepts each question, and what follows from an answer.
/// </summary>
public class SqlServerCatalogTests
{
    private static readonly SourceName Table = new("\"h]r\".dbo.\"it's\"");
    private static readonly SqlServerDialect Dialect = new();

    private static readonly TableSchema Schema =
        new([.. "p o age id unused".Split(' ').Select(name => Dialect.ColumnOf(name, "int"))]);

    [Theory]
    [InlineData("p", "protected", false)]
    [InlineData("o", "outcome", true)]
    [InlineData("age", "filter", false)]
    [InlineData("id", "person", true)]
    public async Task A_masked_column_is_refused_in_any_role(string column, string argument, bool isInView)
    {
        var error = await Assert.ThrowsAsync<UnfairnessException>(() => RehearseAsync(column, isInView));
        Assert.StartsWith($"{argument}: SQL Server masks column '{column}'", error.Message);
    }

    [Fact]
    public async Task A_masked_column_that_a_call_leaves_alone_is_no_hindrance() =>
        Assert.Null(await Record.ExceptionAsync(() => RehearseAsync("unused", isInView: false)));

    [Theory]
    [InlineData(true, true, "policy filters it")]
    [InlineData(false, false, "cannot see without VIEW DEFINITION")]
    [InlineData(false, true, "none")]
    public async Task Only_a_user_who_would_see_a_policy_can_rule_it_out(bool isListed, bool maySee, string finding)
    {
        using var server = new Scripted((sql, _) => sql.Contains("security_predicates") ? isListed : maySee);
        Assert.Contains(finding, await Dialect.FindRowPolicyAsync(new(server, Table, default)) ?? "none");
    }

    private static Scripted Masking(string masked, bool isInView) => new((sql, column) =>
        sql.Contains("masked_columns") ? column == masked && !isInView : !(isInView && sql.Contains($"[{masked}]")));

    private static async Task RehearseAsync(string masked, bool isInView)
    {
        var filter = new Dictionary<string, ValueMatch> { ["AGE"] = "1" };
        var options = new MeasureOptions { Person = "id", Filter = filter };
        using var server = Masking(masked, isInView);
        await Dialect.RehearseAsync(new(server, Table, default), options.PlanFor(["p ~ o"]), Schema);
    }

    private static void RequireParses(string sql)
    {
        new TSql130Parser(initialQuotedIdentifiers: true).Parse(new StringReader(sql), out var errors);
        Assert.True(errors.Count == 0, $"{errors.FirstOrDefault()?.Message} in {sql}");
    }

    /// <summary>Answers yes or no, from a question's SQL and its column.</summary>
    private sealed class Scripted(Func<string, string, bool> answer) : DbConnection
    {
        public override string ConnectionString { get; set; }

        public override string Database => "";

        public override string DataSource => "";

        public override string ServerVersion => "";

        public override ConnectionState State => ConnectionState.Open;

        public override void ChangeDatabase(string databaseName) => throw new NotSupportedException();

        public override void Close() => throw new NotSupportedException();

        public override void Open() => throw new NotSupportedException();

        protected override DbTransaction BeginDbTransaction(System.Data.IsolationLevel isolationLevel) =>
            throw new NotSupportedException();

        protected override DbCommand CreateDbCommand() => new ScriptedCommand(answer);
    }

    private sealed class ScriptedCommand(Func<string, string, bool> answer) : DbCommand
    {
        public override string CommandText { get; set; }

        public override int CommandTimeout { get; set; }

        public override CommandType CommandType { get; set; }

        public override bool DesignTimeVisible { get; set; }

        public override UpdateRowSource UpdatedRowSource { get; set; }

        protected override DbConnection DbConnection { get; set; }

        protected override DbTransaction DbTransaction { get; set; }

        protected override DbParameterCollection DbParameterCollection { get; } = new SqlCommand().Parameters;

        public override int ExecuteNonQuery()
        {
            RequireParses(CommandText);
            return 0;
        }

        public override object ExecuteScalar()
        {
            Assert.StartsWith("EXEC [h]]r].sys.sp_executesql", CommandText);
            string question = (string)Parameters["@question"].Value;
            RequireParses(CommandText);
            RequireParses(question);
            return answer(question, (string)Parameters["@column"].Value) ? 1 : 0;
        }

        public override void Cancel() => throw new NotSupportedException();

        public override void Prepare() => throw new NotSupportedException();

        protected override DbParameter CreateDbParameter() => throw new NotSupportedException();

        protected override DbDataReader ExecuteDbDataReader(CommandBehavior behavior) =>
            throw new NotSupportedException();
    }
}
