namespace DpUnfairnessSql.Policies.Report;

/// <summary>What a page's epsilon and delta promise. Without an id, they know only of rows.</summary>
internal static class PrivacyTerms
{
    public static string For(bool hasPerson)
    {
        string unit = hasPerson ? "person" : "row";
        string limit = hasPerson ? "" : " Someone with several rows is protected less.";
        return $"Epsilon limits what these figures reveal about any one {unit}: the smaller, the more private. " +
            $"Delta is the chance allowed of showing a label that only one {unit} has.{limit}";
    }
}
