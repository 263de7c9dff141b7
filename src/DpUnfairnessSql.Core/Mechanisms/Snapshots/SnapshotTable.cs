using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Mechanisms.Snapshots;

/// <summary>A table's column of labels: each distinct one, and each row's place among them.</summary>
internal sealed record TableColumn(SnapshotColumn Column, int[] PlaceByRow);

/// <summary>Checks that a table is a whole snapshot, whatever the order of its rows.</summary>
internal sealed class SnapshotTable(SourceName source)
{
    /// <summary>The label columns of a table that has a snapshot's own.</summary>
    public string[] LabelColumns(IReadOnlyList<string> columns)
    {
        string[] missing = [.. Snapshot.OwnColumns.Except(columns, Names.Comparer)];
        string[] labels = [.. columns.Where(column => !Snapshot.OwnColumns.Contains(column, Names.Comparer))];
        if (missing.Length == Snapshot.OwnColumns.Count)
        {
            throw UnfairnessException.InArgument(
                "epsilon",
                $"0 reads a snapshot, and '{source.Text}' is not one: it has no column '{Snapshot.PeopleColumn}'",
                "To measure rows, give a positive epsilon");
        }

        return (missing, labels) switch
        {
            ([_, ..], _) => throw Damaged($"it lacks {Names.Listed(missing)}"),
            (_, []) => throw Damaged("it has no column of labels"),
            _ => labels,
        };
    }

    /// <summary>A figure that is no number comes as NaN.</summary>
    public Snapshot Read(IReadOnlyList<TableColumn> columns, double[] people, double[] noise, double[] hidden)
    {
        if (people.Length is 0 or > Snapshot.MaxRows)
        {
            throw Damaged(people.Length == 0 ? "it has no rows" : $"it has more than {Snapshot.MaxRows} rows");
        }

        if (!Array.TrueForAll(people, double.IsFinite))
        {
            throw Damaged($"a value of '{Snapshot.PeopleColumn}' is blank or not a number");
        }

        double scale = OnlyValue(noise, Snapshot.NoiseColumn);
        double missable = OnlyValue(hidden, Snapshot.HiddenColumn);
        TableColumn[] sorted = [.. columns.Select(Sorted)];
        return new([.. sorted.Select(each => each.Column)], InOrder(sorted, people), scale, missable);
    }

    // A table's rows may come in any order, and an answer must not depend on it.
    private static TableColumn Sorted(TableColumn read)
    {
        IReadOnlyList<string?> labels = read.Column.Labels;
        int[] order =
        [
            .. Enumerable.Range(0, labels.Count)
                .OrderBy(place => labels[place] == Label.Other)
                .ThenBy(place => labels[place], StringComparer.Ordinal),
        ];
        int[] newPlaces = new int[order.Length];
        foreach ((int place, int old) in order.Index())
        {
            newPlaces[old] = place;
        }

        SnapshotColumn column = read.Column with { Labels = [.. order.Select(place => labels[place])] };
        return new(column, Array.ConvertAll(read.PlaceByRow, place => newPlaces[place]));
    }

    private double OnlyValue(double[] values, string column)
    {
        if (!Array.TrueForAll(values, value => value >= 0 && double.IsFinite(value)))
        {
            throw Damaged($"a value of '{column}' is blank, negative or not a number");
        }

        int other = values.AsSpan().IndexOfAnyExcept(values[0]);
        return other < 0 ? values[0] : throw Damaged(
            $"its rows differ in '{column}' ({values[0].ToText()} and {values[other].ToText()}), " +
            "as if two snapshots were mixed");
    }

    private double[] InOrder(TableColumn[] columns, double[] people)
    {
        double combinations = columns.Aggregate(1.0, (product, each) => product * each.Column.Labels.Count);
        if (combinations > people.Length)
        {
            throw Damaged(
                $"its labels make {combinations.Brief()} combinations and it has {people.Length} rows, " +
                "so some are missing");
        }

        double[] ordered = new double[people.Length];
        Array.Fill(ordered, double.NaN);
        for (int row = 0; row < people.Length; row++)
        {
            int number = 0;
            foreach (TableColumn each in columns)
            {
                number = (number * each.Column.Labels.Count) + each.PlaceByRow[row];
            }

            ordered[number] = double.IsNaN(ordered[number]) ? people[row] : throw Repeated(columns, row);
        }

        return ordered;
    }

    private UnfairnessException Repeated(TableColumn[] columns, int row)
    {
        string? labels = Label.Join([.. columns.Select(each => each.Column.Labels[each.PlaceByRow[row]])]);
        return Damaged($"the combination '{labels ?? "NULL"}' is repeated");
    }

    private UnfairnessException Damaged(string cause) => UnfairnessException.Of(
        ProblemCode.UnreadableSource,
        "source",
        column: null,
        $"'{source.Text}' is a damaged snapshot: {cause}",
        "Use it whole, as it was taken, and narrow a question with a filter");
}
