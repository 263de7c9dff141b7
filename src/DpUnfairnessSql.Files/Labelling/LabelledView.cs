using DpUnfairnessSql.Counting;

namespace DpUnfairnessSql.Files.Labelling;

/// <summary>The label stage: makes the view of a decoded file that measures and SQL read.</summary>
internal sealed class LabelledView(Database database, string table, InputFile file, ColumnUse use)
{
    public const string CountColumn = "__dpfair_people";

    // With more columns, few rows are likely to be equal.
    private const int MostGroupedForSql = 6;

    private readonly ColumnNeeds _needs = ColumnNeeds.Of(table, use);

    private string Copy => SqlText.Identifier($"__dpfair_copy_{table}");

    /// <summary>Returns how each of the file's text columns is read.</summary>
    public IReadOnlyList<LabelledColumn> Create(RawTable decoded)
    {
        RawTable listed = use.Listed?.Of(decoded, file) ?? decoded;
        RawTable raw = listed with { Columns = [.. listed.Columns.Select(NamedAsAsked)] };
        string[] named = ResolveNamedColumns(raw);
        (string rows, IReadOnlyList<LabelledColumn> texts) = use switch
        {
            { MayGroup: true } => Labelled(Grouped(raw, named), hasCounts: true),
            { IsReadOften: true } => Labelled(Copied(raw, named), hasCounts: false),
            { IsForSchema: true } => (NamesSql(raw), []),
            _ => LabelledRows(raw),
        };
        string kind = use.MayGroup || use.IsReadOften ? "TABLE" : "VIEW";
        database.Execute($"CREATE TEMP {kind} {SqlText.Identifier(table)} AS {rows}");
        if (use.IsReadOften)
        {
            database.Execute($"DROP TABLE {Copy}");
        }

        return texts;
    }

    private static string NamesSql(RawTable raw) =>
        $"SELECT {string.Join(", ", raw.Columns.Select(column => $"NULL AS {SqlText.Identifier(column.Name)}"))}";

    // Each row without an id is a person of its own, so --null 999 must not take the id from person 999.
    private static LabelRule ForIds(LabelRule rule) => rule with { Settings = rule.Settings with { NullTexts = [] } };

    private (string Sql, IReadOnlyList<LabelledColumn> Texts) LabelledRows(RawTable raw)
    {
        bool MayBeRead(string column) => _needs.IsRead(column) || SqlNeeds.MayBeNamedWithoutText(column);

        string[] header = [.. raw.Columns.Select(column => column.Name)];
        string[] read = IsGroupableSource(raw) ? [.. header.Where(MayBeRead)] : [];
        if (read.Length is 0 or > MostGroupedForSql)
        {
            return Labelled(raw, hasCounts: false);
        }

        (string counted, IReadOnlyList<LabelledColumn> texts) = Labelled(Grouped(raw, read), hasCounts: true);
        return (Ungrouping.Sql(counted, header, read.Contains), texts);
    }

    private bool IsGroupableSource(RawTable raw) =>
        raw.IsUntyped
        && (SqlText.NameComparer.Equals(_needs.GroupableSource, table) || _needs.GroupableSource == file.GivenPath);

    private (string Sql, IReadOnlyList<LabelledColumn> Texts) Labelled(RawTable raw, bool hasCounts)
    {
        var rule = LabelRule.For(raw, file.Settings);
        Dictionary<RawColumn, ColumnProfile> profiles = raw.IsUntyped ? FindProfiles(raw, rule) : [];
        List<LabelledColumn> texts = [];
        List<string> folded = [];
        List<string> labelled = [];
        foreach (RawColumn column in raw.Columns)
        {
            LabelRule own = RuleFor(column, rule);
            ColumnProfile? profile = profiles.GetValueOrDefault(column);
            ColumnType type = profile is null ? ColumnType.Text : TypeOf(profile);
            string field = $"field_{folded.Count}";
            string text = column.IsText ? own.FoldedSql(column.Sql) : column.Sql;
            string value = column.IsText ? own.ValueSql(field, type) : field;
            folded.Add($"{text} AS {field}");
            labelled.Add($"{value} AS {SqlText.Identifier(column.Name)}");
            if (column.IsText)
            {
                texts.Add(new(column.Name, own, type) { FollowsZone = profile is not null && FollowsZone(profile) });
            }
        }

        // In two steps, because DuckDB would fold again for each branch of a CASE.
        string[] counts = hasCounts ? [CountColumn] : [];
        string sql = $"""
            SELECT {string.Join(", ", labelled.Concat(counts))}
            FROM (
                SELECT {string.Join(", ", folded.Concat(counts))}
                FROM {raw.Relation})
            """;
        return (sql, texts);
    }

    private bool IsId(RawColumn column) => use.IsId(table, column.Name);

    private LabelRule RuleFor(RawColumn column, LabelRule rule)
    {
        if (IsId(column))
        {
            return ForIds(rule);
        }

        if (_needs.IsQuantity(column.Name))
        {
            return rule with { IsQuantity = true };
        }

        bool isDated = _needs.IsDated(column.Name);
        return rule with { IsDated = isDated, MayMixTimes = isDated && _needs.HidesDates(column.Name) };
    }

    // DuckDB matches only ASCII letters without case, and a header may be GRÖSSE.
    private RawColumn NamedAsAsked(RawColumn column)
    {
        foreach (CountedColumn asked in use.Named)
        {
            if (asked.Name.Normalize().Equals(column.Name, StringComparison.OrdinalIgnoreCase))
            {
                return column with { Name = asked.Name };
            }
        }

        return column;
    }

    private string[] ResolveNamedColumns(RawTable raw)
    {
        string[] header = [.. raw.Columns.Select(column => column.Name)];
        string Resolve(CountedColumn named) =>
            Names.Resolve(named.Name, header, named.Argument, "column", $"in '{table}'");

        return [.. use.Named.Select(Resolve)];
    }

    private RawTable Copied(RawTable raw, string[] named)
    {
        RawColumn[] columns = [.. raw.Columns.Where(column => named.Contains(column.Name))];
        string fields = string.Join(", ", columns.Select(column => column.Sql));
        database.Execute($"CREATE OR REPLACE TEMP TABLE {Copy} AS SELECT {fields} FROM {raw.Relation}");
        return raw with { Relation = Copy, Columns = columns };
    }

    // One pass at the reader's own speed. Labelling and typing then see each distinct text once,
    // not each row.
    private RawTable Grouped(RawTable raw, string[] named)
    {
        RawColumn[] columns = [.. raw.Columns.Where(column => named.Contains(column.Name))];
        string keys = string.Join(", ", columns.Select(column => column.Sql));

        // A group keeps one row's value, so each spelling of equal values needs a group of its own.
        IEnumerable<string> spellings = columns
            .Where(column => !column.IsText || raw.MayHaveCollations)
            .Select(column => DuckDbValues.SpellingNumber(column.Sql));
        database.Execute($"""
            CREATE OR REPLACE TEMP TABLE {Copy} AS
            SELECT {keys}, count(*) AS {CountColumn}
            FROM {raw.Relation}
            GROUP BY {string.Join(", ", spellings.Prepend(keys))}
            """);
        return raw with { Relation = Copy, Columns = columns };
    }

    private Dictionary<RawColumn, ColumnProfile> FindProfiles(RawTable raw, LabelRule rule)
    {
        // An id stays text, so that no other row has a part in it, unless the owner's SQL may compute with it.
        RawColumn[] typedIds = [.. raw.Columns.Where(column => column.IsText && IsId(column) && use.Sql is not null)];
        RawColumn[] texts = [.. raw.Columns.Where(column => column.IsText && !IsId(column))];
        RawColumn[] quantities = [.. texts.Where(column => _needs.IsQuantity(column.Name))];
        RawColumn[] dated = [.. texts.Except(quantities).Where(column => _needs.IsDated(column.Name))];
        RawColumn[] others = [.. texts.Except(quantities).Except(dated)];
        RawColumn[] typed = [.. others.Where(column => _needs.NeedsType(column.Name))];
        ColumnProfile[] profiles =
        [
            .. ColumnProfile.Of(database, raw.Relation, quantities, rule with { IsQuantity = true }),
            .. dated.SelectMany(column => ColumnProfile.Of(database, raw.Relation, [column], RuleFor(column, rule))),
            .. ColumnProfile.Of(database, raw.Relation, typed, rule),
            .. ColumnProfile.Of(database, raw.Relation, typedIds, ForIds(rule)),
        ];

        var checks = new ColumnChecks(database, file, raw);
        foreach (ColumnProfile profile in profiles.Where(profile => !MayBeEmpty(profile)))
        {
            Check(profile, checks);
        }

        checks.RequireKnownMark(profiles);
        checks.WarnOfMergedCodes([.. others.Where(column => _needs.IsRead(column.Name))], rule);
        return profiles.ToDictionary(profile => profile.Column);
    }

    private void Check(ColumnProfile profile, ColumnChecks checks)
    {
        string name = profile.Column.Name;
        switch (profile)
        {
            case { Rule.IsQuantity: true, IsNumeric: true }:
                checks.RequireOneUnit(profile, use.BinnedInPercent.Contains(name, SqlText.NameComparer));
                break;
            case { Rule.IsQuantity: true }:
                Refuse(checks.NotNumeric(profile));
                break;
            case { Rule.IsDated: true, HoldsDates: false }:
                Refuse(checks.NotDates(profile));
                break;
            case { Rule.IsDated: true }:
                checks.NoteShortYears(profile);
                break;
            default:
                checks.NoteUnreadValues(profile);
                break;
        }
    }

    private void Refuse(UsageException wrongType)
    {
        if (use.Sql is null)
        {
            throw wrongType;
        }

        // The SQL may bin another column of this name, in a view that mends this one.
        file.Warn(wrongType);
    }

    // A table of private size may have no rows, and is then measured like any other.
    private bool MayBeEmpty(ColumnProfile profile) => use.HasPrivateSize && profile.Kinds == ValueKinds.None;

    private bool FollowsZone(ColumnProfile profile) =>
        use.IsGuarded ? profile.Type == ColumnType.Timestamp : profile.Kinds.HasFlag(ValueKinds.Instant);

    private ColumnType TypeOf(ColumnProfile profile) => profile switch
    {
        { Rule.IsQuantity: true } when MayBeEmpty(profile) => ColumnType.Number,
        { Rule.IsDated: true } when MayBeEmpty(profile) => ColumnType.Date,
        { IsNumeric: true } when use.IsGuarded => ColumnType.Number,
        _ => profile.Type,
    };
}
