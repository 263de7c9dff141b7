using DpUnfairnessSql.Counts;
using DpUnfairnessSql.Files;
using DpUnfairnessSql.Mechanisms.Gate;
using DuckDB.NET.Data;

namespace DpUnfairnessSql.Policies.Output;

/// <summary>A snapshot that has been paid for.</summary>
internal sealed record TakenSnapshot(IReadOnlyList<string> Columns, IReadOnlyList<SnapshotRow> Rows)
{
    /// <summary>What it holds, and what it cost of the epsilon and the delta that its call allowed.</summary>
    public IEnumerable<string> Sentences(double epsilon, double delta)
    {
        SnapshotRow first = Rows[0];
        yield return first.Noise == 0
            ? $"The snapshot has {Rows.Count} counts. {CheckWords.NotPrivate}"
            : $"The snapshot has {Rows.Count} counts, each with noise of scale {first.Noise.Brief()}.";

        bool hasFoundLabels = first.Hidden > 0;
        if (hasFoundLabels)
        {
            yield return $"An undeclared label of under {Math.Ceiling(first.Hidden)} people may be pooled as (other).";
        }

        yield return first.StoredAt is DateTime when
            ? $"{VerdictWords.Stored(when)}"
            : $"It cost {CheckWords.Amounts(epsilon, hasFoundLabels ? delta : 0)}. Read it with an epsilon of 0.";
    }

    /// <summary>The file is data to be read back, so unlike a printed CSV it escapes no label.</summary>
    public void Save(string path, bool asParquet)
    {
        using DuckDBConnection connection = Database.Open(Database.Empty);
        var database = new Database(connection, CancellationToken.None);
        string[] labels = [.. Columns.Select(SqlText.Identifier)];
        string[] fields =
            [.. labels.Select(label => $"{label} VARCHAR"), .. Snapshot.OwnColumns.Select(own => $"{own} DOUBLE")];
        database.Execute($"CREATE TABLE counts ({string.Join(", ", fields)})");
        AppendTo(connection);

        string format = asParquet ? "FORMAT parquet" : $"FORMAT csv, FORCE_QUOTE ({string.Join(", ", labels)})";
        database.Execute($"COPY counts TO {SqlText.Literal(path)} ({format}, USE_TMP_FILE false)");
    }

    private void AppendTo(DuckDBConnection connection)
    {
        using DuckDBAppender appender = connection.CreateAppender("counts");
        foreach (SnapshotRow row in Rows)
        {
            IDuckDBAppenderRow added = appender.CreateRow();
            foreach (string? label in row.Labels)
            {
                added.AppendValue(label);
            }

            added.AppendValue(row.People).AppendValue(row.Noise).AppendValue(row.Hidden).EndRow();
        }
    }
}
