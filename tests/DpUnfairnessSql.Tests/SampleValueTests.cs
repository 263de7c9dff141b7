using DuckDB.NET.Data;

namespace DpUnfairnessSql.Tests;

/// <summary>Independent values that need nothing but the repository: every method on the built-in sample.</summary>
/// <remarks>
/// The values come from a separate Python program, written from the measures' definitions and not from this code.
/// It read the 60 counts of sql/sample.sql, and worked in exact fractions, with 50-digit logarithms for mi.
/// For MaxSAT it tried every set of protected labels. They are rounded to 13 digits. Never replace one with
/// what the product prints. Chunks are left out, because they depend on the order of the rows.
/// </remarks>
public sealed class SampleValueTests(SampleValueTests.Sample sample) : IClassFixture<SampleValueTests.Sample>
{
    private const string Sex = "'adult', 'sex', 'income', NULL";
    private const string RaceGivenHours = "'adult', 'race', 'income', 'hours'";
    private const string Intersection = "'adult', ['sex', 'race'], 'income', NULL";
    private const string ThreeOutcomes = "'adult', 'race', 'hours', ['sex', 'income']";
    private const string WithEmptyCells = "'sparse', 'race', ['income', 'hours'], 'sex'";

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(Sex, "tvd_unfairness", "method := 'pooled'", 0.0148659653929)]
    [InlineData(Sex, "tvd_unfairness", "method := 'stratified'", 0.0148659653929)]
    [InlineData(Sex, "topk_contribution", "method := 'cells', k := 3", 0.1293221213367)]
    [InlineData(Sex, "topk_contribution", "method := 'cells', k := 500", 0.1724294951156)]
    [InlineData(Sex, "topk_contribution", "method := 'rows', k := 500", 21.55368688944)]
    [InlineData(Sex, "repair_unfairness", "method := 'proportional'", 4523.772919233)]
    [InlineData(Sex, "repair_unfairness", "method := 'maxsat'", 16192)]
    [InlineData(Sex, "repair_unfairness", "method := 'maxsat_distinct'", 0)]
    [InlineData(Sex, "mi_unfairness", "method := 'plugin'", 0.02543127128464)]
    [InlineData(RaceGivenHours, "tvd_unfairness", "method := 'pooled'", 0.001054715967605)]
    [InlineData(RaceGivenHours, "tvd_unfairness", "method := 'stratified'", 0.001147515647929)]
    [InlineData(RaceGivenHours, "topk_contribution", "method := 'cells', k := 3", 0.02234143764682)]
    [InlineData(RaceGivenHours, "topk_contribution", "method := 'cells', k := 500", 0.04592855250506)]
    [InlineData(RaceGivenHours, "topk_contribution", "method := 'rows', k := 500", 3.78019986937)]
    [InlineData(RaceGivenHours, "repair_unfairness", "method := 'proportional'", 920.4633645919)]
    [InlineData(RaceGivenHours, "repair_unfairness", "method := 'maxsat'", 7080)]
    [InlineData(RaceGivenHours, "repair_unfairness", "method := 'maxsat_distinct'", 0)]
    [InlineData(RaceGivenHours, "mi_unfairness", "method := 'plugin'", 0.004670765120383)]
    [InlineData(Intersection, "tvd_unfairness", "method := 'pooled'", 0.01757826909104)]
    [InlineData(Intersection, "tvd_unfairness", "method := 'stratified'", 0.01757826909104)]
    [InlineData(Intersection, "topk_contribution", "method := 'cells', k := 3", 0.1218951002679)]
    [InlineData(Intersection, "topk_contribution", "method := 'cells', k := 500", 0.187500768484)]
    [InlineData(Intersection, "topk_contribution", "method := 'rows', k := 500", 22.41143342613)]
    [InlineData(Intersection, "repair_unfairness", "method := 'proportional'", 5505.862989324)]
    [InlineData(Intersection, "repair_unfairness", "method := 'maxsat'", 20107)]
    [InlineData(Intersection, "repair_unfairness", "method := 'maxsat_distinct'", 0)]
    [InlineData(Intersection, "mi_unfairness", "method := 'plugin'", 0.02923548791954)]
    [InlineData(ThreeOutcomes, "tvd_unfairness", "method := 'pooled'", 0.001159260111245)]
    [InlineData(ThreeOutcomes, "tvd_unfairness", "method := 'stratified'", 0.001249964150819)]
    [InlineData(ThreeOutcomes, "topk_contribution", "method := 'cells', k := 3", 0.01376899271813)]
    [InlineData(ThreeOutcomes, "topk_contribution", "method := 'cells', k := 500", 0.04815101476076)]
    [InlineData(ThreeOutcomes, "topk_contribution", "method := 'rows', k := 500", 2.473512011386)]
    [InlineData(ThreeOutcomes, "repair_unfairness", "method := 'proportional'", 1173.684789527)]
    [InlineData(ThreeOutcomes, "repair_unfairness", "method := 'maxsat'", 7080)]
    [InlineData(ThreeOutcomes, "repair_unfairness", "method := 'maxsat_distinct'", 0)]
    [InlineData(ThreeOutcomes, "mi_unfairness", "method := 'plugin'", 0.003527996292247)]
    [InlineData(WithEmptyCells, "tvd_unfairness", "method := 'pooled'", 0.002979480449079)]
    [InlineData(WithEmptyCells, "tvd_unfairness", "method := 'stratified'", 0.003021591196412)]
    [InlineData(WithEmptyCells, "topk_contribution", "method := 'cells', k := 3", 0.02385787943798)]
    [InlineData(WithEmptyCells, "topk_contribution", "method := 'cells', k := 500", 0.07719430612525)]
    [InlineData(WithEmptyCells, "topk_contribution", "method := 'rows', k := 500", 4.763369920852)]
    [InlineData(WithEmptyCells, "repair_unfairness", "method := 'proportional'", 2134.195609437)]
    [InlineData(WithEmptyCells, "repair_unfairness", "method := 'maxsat'", 6883)]
    [InlineData(WithEmptyCells, "repair_unfairness", "method := 'maxsat_distinct'", 20)]
    [InlineData(WithEmptyCells, "mi_unfairness", "method := 'plugin'", 0.0129214789596)]
    public void A_method_gives_the_independent_value(string input, string function, string options, double expected)
    {
        double actual = sample.Connection.Value($"{function}({input}, 'inf', {options})");
        Assert.Equal(expected, actual, tolerance: 1e-9 * expected);
    }

    public sealed class Sample : IDisposable
    {
        // Every cell of the sample is occupied. Without its small ones, the rules for empty cells count too.
        private const string Sparse = """
            CREATE TABLE sparse AS
            FROM adult
            QUALIFY count(*) OVER (PARTITION BY sex, race, income, hours) >= 30
            """;

        public Sample()
        {
            string script = File.ReadAllText(Path.Combine(Needs.RepositoryRoot, "sql", "sample.sql"));
            Connection = Db.Open(script + Sparse);
        }

        public DuckDBConnection Connection { get; }

        public void Dispose() => Connection.Dispose();
    }
}
