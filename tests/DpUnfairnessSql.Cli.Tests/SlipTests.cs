using System.Globalization;
using DpUnfairnessSql.Policies.Examining;
using static DpUnfairnessSql.Cli.Tests.Cli;

namespace DpUnfairnessSql.Cli.Tests;

/// <summary>What the owner is told before any charge: errors for likely slips, and warnings for doubts.</summary>
public sealed class SlipTests : IDisposable
{
    // A table is written as rows, each after the number of times that it comes.
    private const string Plain = "g,y,k; 30 f,yes,a; 70 f,no,b; 60 m,yes,a; 40 m,no,b";
    private const string Stages = "g,y; 20 f,hired; 10 f,offered; 70 f,refused; 60 m,offered; 40 m,refused";
    private const string Ages = "g,y; 60 23,yes; 40 31,no; 30 58,yes; 70 44,no";
    private const string Survey = "g,y,w; 100 f,yes,3; 100 f,no,3; 100 m,yes,4; 100 m,no,4";
    private const string Yes = "--favorable yes";

    private readonly TempFolder _folder = new();

    public static TheoryData<string, string, string, string> Slips => new()
    {
        { Stages, "--favorable hired,oferred", "has 'offered'", "--favorable hired,offered" },
        { Stages, "--favorable !declined", "excludes nobody", "--favorable !refused" },
        { Stages, "--favorable !refuse", "has 'refused'", "--favorable !refused" },
        { Plain, $"{Yes} --filter k=!c", "excludes nobody", $"{Yes} --filter k=!NULL,NA,999" },
        { Plain, $"{Yes} --filter k=true", "the filter matches no row", $"{Yes} --filter k=a" },
        { Plain, $"{Yes} --labels g=x,z", "holds 'f', 'm'", $"{Yes} --labels g=f,m" },
        { Plain, $"{Yes} --labels g=female,m", "has 'f'", $"{Yes} --labels g=F,M" },
        { Plain, $"{Yes} --filter g=f", "only one label", $"{Yes} --filter g=!NULL" },
        { $"{Plain}; 9 m,Y,a", Yes, "'yes' and 'Y'", "--favorable yes,y" },
        { $"{Plain}; 9 m,N,a", "--favorable !no", "'no' and 'N'", Yes },
        { "g,y; 50 f,True; 50 f,0; 40 m,1; 60 m,0", "--favorable true", "'True' and '1'", "--favorable true,1" },
        { Ages, $"{Yes} --bin g=100", "all one bin", $"{Yes} --bin g=40," },
        { Survey, $"{Yes} --filter w=5..", "the filter matches no row", $"{Yes} --filter w=3.." },
    };

    public static TheoryData<string, string, string, string> Doubts => new()
    {
        { $"{Plain}; 9 m,,a", Yes, "--filter 'y=!NULL'", $"{Yes} --filter y=!NULL" },
        { $"{Plain}; 9 m,NA,c", Yes, "'NA' for 9 of 209 people, who count as not favorable", $"{Yes} --filter k=a,b" },
        { $"{Plain}; 9 m,,a", "--favorable !no", "who count as favorable", "--favorable !no,NULL" },
        { $"{Plain}; 9 ,no,a", Yes, "a group of their own", $"{Yes} --labels g=f,m,NULL" },
        { $"{Ages}; 9 999,no; 5 -1,no", $"{Yes} --bin g=40,", "'g=!999,-1'", $"{Yes} --bin g=40, --filter g=!999,-1" },
        { $"{Ages}; 9 999,no", $"{Yes} --bin g=40,", "holds 999", $"{Yes} --bin g=40,200" },
        { Stages, "--favorable hired,promoted", "is 'promoted'", "--favorable hired" },
        { $"{Plain}; 9 Female,no,a", Yes, "'f' and 'Female'", $"{Yes} --labels g=f,m,female" },
        { $"{Plain}; 9 m,yes.,a", Yes, "'yes' and 'yes.'", "--favorable yes,yes." },
        { Plain, $"{Yes} --filter k=a --filter y=no", "matches no row", $"{Yes} --filter k=a" },
        { Survey, $"{Yes} --weight w --max-weight 2", "most weights", $"{Yes} --weight w --max-weight 4" },
        { $"{Survey}; 99 x,no,0.1", $"{Yes} --weight w --max-weight 4", "group 'x'", Yes },
        { "g,y; 50 1.1,yes; 50 1.10,no; 50 2,no", Yes, "are one number", $"{Yes} --exact-labels" },
    };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(Slips))]
    public void A_slip_is_an_error_until_it_is_mended(string table, string options, string said, string mended)
    {
        Gate(table, options).Refused(2, said, "Nothing was spent");
        AssertJudgedQuietly(Gate(table, $"{mended} --strict"));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(Doubts))]
    public void A_doubt_is_a_warning_until_it_is_settled(string table, string options, string said, string settled)
    {
        Outcome warned = Gate(table, options);

        Assert.NotEqual(2, warned.ExitCode);
        Assert.Contains(said, warned.Errors);
        Assert.DoesNotContain(said, warned.Output);
        Gate(table, $"{options} --strict").Refused(2, said, "With --strict");
        AssertJudgedQuietly(Gate(table, settled));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("N/A", true)]
    [InlineData("0", true)]
    [InlineData("p1", false)]
    [InlineData("", false)]
    public void An_id_that_joins_people_gets_a_warning(string id, bool isWarned)
    {
        IEnumerable<string> people = Enumerable.Range(0, 60).Select(n => $"1 {"fm"[n % 2]},{n % 3 == 0},p{n}");
        Outcome gate = Gate($"g,y,k; {string.Join("; ", people)}; 20 m,False,{id}", "--favorable true --person k");

        Assert.NotEqual(2, gate.ExitCode);
        Assert.Equal(isWarned, gate.Errors.Contains("many people"));
    }

    [Theory]
    [InlineData(true, "Femael", "Female")]
    [InlineData(true, "aproved", "Approved")]
    [InlineData(true, "north east", "North-East")]
    [InlineData(true, ">50K", ">50K.")]
    [InlineData(false, "Male", "Female")]
    [InlineData(false, "eligible", "ineligible")]
    [InlineData(false, "2024", "2025")]
    [InlineData(false, "Grade A", "Grade B")]
    [InlineData(false, "Stage II", "Stage III")]
    [InlineData(false, "<=50K", "<50K")]
    public void A_near_miss_differs_in_spelling_alone(bool isNear, string written, string real) =>
        Assert.Equal(isNear, Spellings.IsNearMiss(written, real));

    [Fact]
    public void A_slip_in_a_source_of_private_size_is_only_a_warning_unless_strict()
    {
        const string Options = "--favorable hired,oferred --private-size";

        Assert.NotEqual(2, Gate(Stages, Options).ExitCode);
        Assert.Contains("has 'offered'", Gate(Stages, Options).Errors);
        Gate(Stages, $"{Options} --strict").Refused(2, "has 'offered'");
    }

    [Fact]
    public void A_strict_refusal_spends_nothing()
    {
        string[] ledger = ["--ledger", _folder["ledger"], "--budget", "5"];
        string[] gate = ["gate", Write($"{Plain}; 9 m,,a"), "--criterion", "g ~ y", "--epsilon", "1", "--strict"];

        Run([.. gate, "--measure", "tvd", "--threshold", "0.001", .. ledger]).Refused(2, "is missing");
        Assert.Equal(0, Json(["budget", .. ledger])[0].Number("epsilon_spent"));
    }

    [Fact]
    public void A_column_of_a_few_codes_is_not_taken_for_a_persons_id() =>
        AssertJudgedQuietly(Gate(Plain.Replace("g,y,k", "g,y,DeptID"), Yes));

    [Fact]
    public void A_department_without_hires_leaves_only_its_own_check_inconclusive()
    {
        Write("g,y,k; 50 f,yes,a; 50 f,no,a; 50 m,yes,a; 50 m,no,a; 50 f,no,b; 50 m,no,b");

        Outcome check = Check("strict: true", "filter: {k: a}", "filter: {k: b}");

        Assert.Equal(3, check.ExitCode);
        Assert.Matches("(?s)\"pass\".*\"inconclusive\"", check.Output);
        Assert.DoesNotContain("warning:", check.Errors);
    }

    [Fact]
    public void A_strict_check_answers_only_for_the_columns_that_it_reads()
    {
        Write("g,y,k; 50 f,yes,1.1; 50 f,no,1.10; 50 m,yes,1.1; 50 m,no,1.10");

        Assert.Contains("one number", Check("", "strict: true", "filter: {k: 1.1}").Succeeded().Errors);
        Check("", "strict: false", "filter: {k: 1.1}, strict: true").Refused(2, "one number", "strict: true");
    }

    private static void AssertJudgedQuietly(Outcome gate)
    {
        Assert.True(gate.ExitCode != 2, gate.Errors);
        Assert.DoesNotContain("warning:", gate.Errors);
    }

    private Outcome Gate(string table, string options) => Run(
    [
        "gate", Write(table), "--criterion", "g ~ y", "--measure", "impact_ratio", "--threshold", "0.8",
        "--epsilon", "inf", .. options.Split(' '),
    ]);

    private Outcome Check(string shared, params string[] checks)
    {
        const string Top = "source: t.csv\nepsilon: inf\nfavorable: yes\nmeasure: impact_ratio\nthreshold: 0.8";
        IEnumerable<string> lines = checks.Select(check => $"- {{criterion: g ~ y, {check}}}\n");
        string policy = _folder.Write("p.yml", $"{Top}\n{shared}\nchecks:\n{string.Concat(lines)}");
        return Run("check", policy, "--format", "json");
    }

    private string Write(string table)
    {
        string[] parts = table.Split("; ");
        IEnumerable<string> rows = parts[1..]
            .Select(part => part.Split(' '))
            .SelectMany(part => Enumerable.Repeat(part[1], int.Parse(part[0], CultureInfo.InvariantCulture)));
        return _folder.Write("t.csv", $"{parts[0]}\n{string.Join('\n', rows)}\n");
    }
}
