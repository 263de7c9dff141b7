using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DpUnfairnessSql.MaxSat;
using DpUnfairnessSql.Parsing;
using DpUnfairnessSql.Releases;
using DpUnfairnessSql.Requests;
using DpUnfairnessSql.Results;

namespace DpUnfairnessSql.Tests.Declarations;

/// <summary>The macros, the parser, the typed methods and the SQL reference agree with the declarations.</summary>
public class DeclarationTests
{
    private const string UpdateVariable = "DPFAIR_UPDATE_MACROS";

    private static readonly ListingFunction[] Listings =
    [
        ListingFunction.Budget, ListingFunction.Ledger, ListingFunction.Results,
        PublishedColumn.Listing, PublishedLabel.Listing,
    ];

    public static TheoryData<string> Functions => [.. SqlFunctions.Names];

    private static PropertyInfo[] Options => typeof(MeasureOptions).GetProperties();

    private static string Reference => File.ReadAllText(PathOf("docs/reference/sql.md"));

    private static IEnumerable<Parameter> NamedParameters => SqlFunctions.All.SelectMany(function => function.Named);

    private static IEnumerable<(string Name, ResultShape Shape)> Results =>
    [
        .. SqlFunctions.All.Select(function => (function.Name, function.Shape.Dated())),
        .. Listings.Select(listing => (listing.Name, listing.Shape)),
    ];

    [Fact]
    public void The_macros_are_those_of_the_declarations()
    {
        string path = PathOf("sql/macros.sql");
        if (Environment.GetEnvironmentVariable(UpdateVariable) == "1")
        {
            File.WriteAllText(path, MacroScript.Text);
        }

        bool isCurrent = MacroScript.Text == File.ReadAllText(path);
        Assert.True(isCurrent, $"run this test with {UpdateVariable}=1 to rewrite {path}");
    }

    [Fact]
    public void A_guarded_session_adds_the_declared_listings() => Assert.All(
        [PublishedColumn.Listing, PublishedLabel.Listing],
        listing => Assert.Contains(MacroScript.MacroOf(listing), File.ReadAllText(PathOf("sql/guarded.sql"))));

    [Theory]
    [MemberData(nameof(Functions))]
    public void Every_declared_parameter_is_checked(string name)
    {
        var function = Declared(name);
        Assert.All(function.Positional.Concat(function.Named), parameter =>
        {
            var nonsense = new JsonArray(new JsonArray(new JsonObject()));
            var arguments = ValidArguments(function).With(parameter, nonsense);
            var error = Assert.Throws<UnfairnessException>(() => Parse(arguments));
            Assert.StartsWith($"{parameter.Name}: ", error.Message);
        });
    }

    [Theory]
    [MemberData(nameof(Functions))]
    public void No_undeclared_parameter_is_read(string name)
    {
        var function = Declared(name);
        var declared = function.Named.Select(parameter => parameter.Name);
        Assert.All(NamedParameters.ExceptBy(declared, parameter => parameter.Name), parameter =>
        {
            var arguments = ValidArguments(function).With(parameter, new JsonArray(new JsonArray()));
            Assert.Equal(name, Parse(arguments).Function);
        });
    }

    [Fact]
    public void Every_function_has_a_typed_method_and_its_async_form()
    {
        var names = Results.Select(function => Squeezed(function.Name));
        var expected = names.SelectMany(name => new[] { name, $"{name}async" });
        var methods = typeof(UnfairnessQueries).GetMethods(BindingFlags.Public | BindingFlags.Static);
        Assert.Equal(expected.Order(), methods.Select(method => Squeezed(method.Name)).Order());
    }

    [Fact]
    public void Every_result_column_is_a_property_of_the_typed_result() => Assert.All(Results, function =>
    {
        var methods = typeof(UnfairnessQueries).GetMethods();
        var method = methods.Single(typed => Squeezed(typed.Name) == Squeezed(function.Name));
        var row = method.ReturnType.GenericTypeArguments.FirstOrDefault() ?? method.ReturnType;
        var properties = row.GetProperties().Select(property => Squeezed(property.Name)).ToHashSet();
        Assert.Subset(properties, function.Shape.Columns.Select(column => Squeezed(column.Name)).ToHashSet());
    });

    [Fact]
    public void Every_named_parameter_is_an_option_of_the_typed_methods()
    {
        var declared = NamedParameters.Select(parameter => Squeezed(parameter.Name)).Distinct();
        var options = Options.Select(ParameterOf).Distinct();
        Assert.Equal(declared.Order(), options.Order());
    }

    [Fact]
    public void Every_option_is_passed_on_under_its_own_name() => Assert.All(Options, option =>
    {
        var options = new MeasureOptions();
        option.SetValue(options, SampleValues.Of(option.PropertyType));
        var passed = Assert.Single(options.ToArguments());
        Assert.Equal(ParameterOf(option), Squeezed(passed.Key));
    });

    [Theory]
    [MemberData(nameof(Functions))]
    public void The_reference_gives_the_positional_parameters_in_order(string name)
    {
        string positional = string.Join(", ", Declared(name).Positional.Select(parameter => parameter.Name));
        Assert.Matches($@"`{name}\({positional}(\)|, \w+ :=)", Reference);
    }

    [Fact]
    public void The_reference_gives_every_named_parameter_with_its_default() => Assert.All(
        NamedParameters,
        parameter => Assert.Contains($"{parameter.Name} := {AsSql(parameter.Default)}", Reference));

    [Fact]
    public void The_reference_has_no_named_parameter_that_is_not_declared()
    {
        var documented = Regex.Matches(Reference, @"(\w+) :=").Select(match => match.Groups[1].Value);
        Assert.Subset(NamedParameters.Select(parameter => parameter.Name).ToHashSet(), documented.ToHashSet());
    }

    [Fact]
    public void The_reference_gives_every_result_column() => Assert.All(
        Results.SelectMany(function => function.Shape.Columns).Except([SnapshotRow.LabelsColumn]),
        column => Assert.Matches($"`\"?{column.Name}\"?`", Reference));

    private static Request Parse(Arguments arguments) => SqlFunctions.Parse(arguments, MaxSatRepair.FullCatalog);

    private static string PathOf(string file) => Path.Combine(Needs.RepositoryRoot, file);

    private static SqlFunction Declared(string name) => SqlFunctions.All.Single(function => function.Name == name);

    // Person was released as one text, so its list is a second option.
    private static string ParameterOf(PropertyInfo option) =>
        option.Name == nameof(MeasureOptions.PersonColumns) ? "person" : Squeezed(option.Name);

    private static string Squeezed(string name) => name.Replace("dpfair_", "").Replace("_", "").ToLowerInvariant();

    private static string AsSql(JsonNode value) => value switch
    {
        null => "",
        JsonArray items => $"[{string.Join(", ", items.Select(AsSql))}]",
        _ when double.TryParse($"{value}", out _) || bool.TryParse($"{value}", out _) => $"{value}",
        _ => $"'{value}'",
    };

    private static Arguments ValidArguments(SqlFunction function) => new(new JsonObject
    {
        ["function"] = function.Name,
        ["source"] = "t",
        ["protected"] = "p",
        ["outcome"] = "o",
        ["criteria"] = "p ~ o",
        ["epsilon"] = "1",
        ["threshold"] = "0.1",
        ["favorable"] = function.Name == "fairness_snapshot" ? null : "yes",
        ["columns"] = "p",
        ["decision"] = "o",
        ["truth"] = "t",
    });
}
