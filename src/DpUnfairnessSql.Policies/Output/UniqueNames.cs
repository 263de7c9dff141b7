namespace DpUnfairnessSql.Policies.Output;

/// <summary>Keeps checks' names apart, since a CI server shows only one of those that share a name.</summary>
internal sealed class UniqueNames(IEnumerable<string> reserved)
{
    private readonly HashSet<string> _taken = [.. reserved];

    /// <summary>The name itself if it is free, or else the name with a number from 2 up.</summary>
    public string Claim(string name)
    {
        string unique = name;
        for (int number = 2; !_taken.Add(unique); number++)
        {
            unique = $"{name} #{number}";
        }

        return unique;
    }
}
