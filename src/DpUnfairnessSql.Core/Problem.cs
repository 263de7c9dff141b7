namespace DpUnfairnessSql;

/// <summary>An error, a warning or a note, as data. A front end words it, and nobody has to parse a message.</summary>
public sealed class Problem
{
    internal Problem(ProblemCode code, Phrase cause)
    {
        Code = code;
        CausePhrase = cause;
    }

    internal Problem(Problem other)
        : this(other.Code, other.CausePhrase) =>
        (Severity, Place, Argument, Column, RemedyPhrase) =
            (other.Severity, other.Place, other.Argument, other.Column, other.RemedyPhrase);

    /// <summary>What kind of problem it is.</summary>
    public ProblemCode Code { get; internal init; }

    /// <summary>Whether it stopped the call.</summary>
    public Severity Severity { get; internal init; }

    /// <summary>The file, and perhaps the line, that it is about.</summary>
    public string? Place { get; internal init; }

    /// <summary>The argument at fault, by its name in SQL or in a policy.</summary>
    public string? Argument { get; internal init; }

    /// <summary>The column at fault.</summary>
    public string? Column { get; internal init; }

    /// <summary>What is wrong.</summary>
    public string Cause => CausePhrase.ToString();

    /// <summary>What to do about it, if that is known.</summary>
    public string? Remedy => RemedyPhrase?.ToString();

    internal Phrase CausePhrase { get; init; }

    internal Phrase? RemedyPhrase { get; init; }

    /// <summary>All of it as a message, with each option written as its reader would give it.</summary>
    public string ToString(Notation notation)
    {
        string? argument = Argument is null ? null : new Mention(Argument).In(notation);
        string?[] parts = [Place, argument, CausePhrase.In(notation)];
        string cause = string.Join(": ", parts.OfType<string>());
        string stop = cause.EndsWith('.') ? "" : ".";
        return RemedyPhrase is null ? cause : $"{cause}{stop} {RemedyPhrase.In(notation)}";
    }

    /// <summary>The message for SQL and C#.</summary>
    public override string ToString() => ToString(Notation.Code);
}
