using DpUnfairnessSql.Policies.Tables;

namespace DpUnfairnessSql.Policies.Checking;

/// <summary>An analyst gets the terms at the top of a policy, so no check may know of a stricter one.</summary>
internal sealed class AnalystTerms(Section top, SourceLocation location)
{
    private const string MoveIt = "Move it to the top of the policy";

    private readonly MeasureOptions _people = top.Apply(PolicyKeys.OfPeople, new MeasureOptions());
    private readonly string[]? _columns = top.Find("columns")?.Texts();

    public void RequireProtectionOf(PolicyCheck check)
    {
        MeasureOptions own = check.Options;
        bool hidesSize = _people.PrivateSize is true || _people.Id is not null || _people.MaxWeight is not null;
        (string Key, bool IsLost)[] protections =
        [
            ("person", own.Id is not null && _people.Id is null),
            ("weight", own.Weight is not null && _people.Weight is null),
            ("max_weight", own.MaxWeight is not null && _people.MaxWeight is null),
            ("private_size", own.PrivateSize is true && !hidesSize),
        ];
        if (IsSameTable(check.Location) && Array.Find(protections, each => each.IsLost).Key is string lost)
        {
            throw check.Section.Require(lost).Error($"in a check, this would not bind an analyst. {MoveIt}");
        }

        // Another source may be a part or a copy of the published one.
        foreach (string part in own.Id ?? [])
        {
            RequireUnpublished(check, "person", part);
        }

        RequireUnpublished(check, "weight", own.Weight);
    }

    private static string? PlaceOf(WorkspacePlan plan)
    {
        string? path = plan.Database ?? plan.Files.SingleOrDefault()?.Location;
        return path is null ? plan.Remotes.SingleOrDefault()?.Location : Path.GetFullPath(path);
    }

    private bool IsSameTable(SourceLocation other) => PlaceOf(other.Plan) == PlaceOf(location.Plan)
        && SqlText.NameComparer.Equals(other.TableName, location.TableName);

    private void RequireUnpublished(PolicyCheck check, string key, string? column)
    {
        // A file's header is matched without case in any alphabet.
        bool IsColumn(string? name) => string.Equals(name, column, StringComparison.OrdinalIgnoreCase);

        bool isInId = _people.Id?.Any(IsColumn) is true;
        bool isHidden = isInId || IsColumn(_people.Weight) || _columns?.Any(IsColumn) is false;
        if (column is not null && !isHidden)
        {
            throw check.Section.Require(key).Error(
                $"'{column}' could be published to the analyst. {MoveIt}, or give 'columns' without it");
        }
    }
}
