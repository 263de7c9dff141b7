namespace DpUnfairnessSql.Noise;

/// <summary>How many noises each of a group's two counts holds.</summary>
internal readonly record struct Draws(int Favored, int Others)
{
    public static Draws One { get; } = new(1, 1);

    public int Total => Favored + Others;

    public static Draws operator +(Draws left, Draws right) =>
        new(left.Favored + right.Favored, left.Others + right.Others);

    public static Draws operator -(Draws left, Draws right) =>
        new(left.Favored - right.Favored, left.Others - right.Others);
}
