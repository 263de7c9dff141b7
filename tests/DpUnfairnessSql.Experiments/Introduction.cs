using System.Runtime.InteropServices;

namespace DpUnfairnessSql.Experiments;

/// <summary>How the page is made, and where the measures differ from the paper's.</summary>
internal static class Introduction
{
    private static readonly string Machine =
        $"{Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}, " +
        RuntimeInformation.FrameworkDescription;

    public static void Write(ResultsPage page)
    {
        page.Paragraph($"""
            The measures come from Vologdin, Tao and Gilad, PVLDB 19(9), 2026. Our tvd and top-k agree with their
            values, with [less error](#error-against-epsilon). We cannot reproduce their repair values.

            This command writes the page, with its charts and CSV files:

            ```text
            dotnet run -c Release --project tests/DpUnfairnessSql.Experiments -- DATA_FOLDER docs/evidence
            ```

            It ran on {Machine}. Values are exact unless an epsilon is named. The data is not in this repository, and
            the folder must hold these files:

            - `adult.csv`: UCI Adult (Becker and Kohavi), train and test, with income as `<=50K` or `>50K`
            - `compas.csv`: ProPublica's `compas-scores.csv`
            - `healthcare.csv`: the mlinspect example patients
            """);
        page.Section("Departures from the paper", """
            1. **Top-k includes empty cells, because the paper's version is not private.** Without them, the table
               [[50000, 0], [0, 50000]] scores 0.5, and 0.75 once a single row moves. The paper's noise allows for
               0.015.
            2. **Top-k sums over cells,** as the paper's results do, and not over rows.
            3. **tvd has two methods,** because the paper's algorithm and its results differ.
            4. **tvd's noise goes on before the square,** which makes its error smaller.
            5. **MaxSAT is not the default repair, because it does not track fairness.** `maxsat` gives 100 for the
               fair table [[50, 50], [150, 150]], and `maxsat_distinct` gives 0 for the unfair [[999, 1], [1, 999]].
            """);
    }
}
