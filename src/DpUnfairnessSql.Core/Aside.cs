namespace DpUnfairnessSql;

/// <summary>Holds what a result knows beyond its columns, and takes no part in the result's equality.</summary>
internal readonly record struct Aside<T>(T? Value)
    where T : class
{
    public bool Equals(Aside<T> other) => true;

    public override int GetHashCode() => 0;
}
