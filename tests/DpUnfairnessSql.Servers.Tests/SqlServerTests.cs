using System.Text.Json.Nodes;
using DpUnfairnessSql.MaxSat;
using DpUnfairnessSql.Requests;
using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace DpUnfairnessSql.Servers.Tests;

/// <summary>No SQL Server runs here. These tests show only that Microsoft's parser accepts the SQL, and what it finds there.</summary>
public class SqlServerTests
{
    [Theory]
    [InlineData("unfairness_cells", null)]
    [InlineData("unfairness_cells", "n")]
    [InlineData("unfairness_audit", null)]
    [InlineData("unfairness_audit", "n")]
    public void Any_names_give_one_select_statement_in_which_they_are_identifiers(string function, string weight)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 100; trial++)
        {
            string[] names = [.. Enumerable.Range(0, 4).Select(index => random.Text().Replace("\0", "") + index)];
            var tokens = Parse(Sql(function, names, weight));
            var quoted = tokens.Where(token => token.TokenType == TSqlTokenType.QuotedIdentifier).Select(token => token.Text[1..^1].Replace("]]", "]")).ToHashSet();
            Assert.Equal(names.Append("dbo").Concat(weight is null ? [] : [weight]).ToHashSet(), quoted);
            Assert.Equal(weight is null, tokens.Any(token => token.Text == "COUNT_BIG"));
            Assert.DoesNotContain(tokens, token => string.Equals(token.Text, "count", StringComparison.OrdinalIgnoreCase));
        }
    }

    [Fact]
    public void The_server_numbers_labels_under_its_own_collation_and_spellings_are_grouped_as_bytes()
    {
        string[] names = ["sex", "age", "score", "people"];
        string counts = Sql("unfairness_audit", names, null), cells = Sql("unfairness_cells", names, null);
        Assert.Contains("dense_rank() OVER (ORDER BY k0)", counts);
        Assert.DoesNotContain("VARCHAR", counts);
        Assert.Contains("GROUP BY k0, k1, k2, CAST(CONVERT(NVARCHAR(MAX), k0) AS VARBINARY(MAX))", cells);
    }

    private static IList<TSqlParserToken> Parse(string sql)
    {
        var script = (TSqlScript)new TSql160Parser(initialQuotedIdentifiers: true).Parse(new StringReader(sql), out var errors);
        Assert.True(errors.Count == 0, $"{errors.FirstOrDefault()?.Message} in {sql}");
        Assert.IsType<SelectStatement>(Assert.Single(Assert.Single(script.Batches).Statements));
        return script.ScriptTokenStream;
    }

    private static string Sql(string function, string[] names, string weight)
    {
        var arguments = new JsonObject
        {
            ["function"] = function,
            ["source"] = "t",
            ["protected"] = names[0],
            ["outcome"] = names[1],
            ["admissible"] = names[2],
            ["criteria"] = new JsonArray($"{new Criterion([names[0]], [names[1]], [names[2]])}", $"{new Criterion([names[0]], [names[2]])}"),
            ["epsilon"] = "1",
            ["weight"] = weight,
            ["bins"] = new JsonObject { [names[1]] = "0.1", [names[2]] = new JsonArray("-3", "1e30") },
        };
        var dialect = new SqlServerDialect();
        var order = new CountOrder(RequestParser.Parse(new(arguments), MaxSatRepair.FullCatalog), name => dialect.ColumnOf(name, name == names[0] ? "nvarchar" : "int"), 100);
        return dialect.CountingSql(new($"dbo.{Names.Quote(names[3])}"), order);
    }
}
