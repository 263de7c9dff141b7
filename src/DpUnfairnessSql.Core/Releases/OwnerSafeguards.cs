using DpUnfairnessSql.Counts;

namespace DpUnfairnessSql.Releases;

/// <summary>For a caller who may see the rows anyway. Limits are exact, and a risky delta gets a warning.</summary>
internal sealed class OwnerSafeguards(Action<Problem> warn) : Safeguards
{
    // Whether a warning comes would show a private size, so it is then taken to be this.
    private const long PeopleIfPrivate = 5_000_000;

    public override (PrivateCounts Counts, Allowance Left) Count(Request request, Counter count, Allowance paid)
    {
        var counts = new PrivateCounts(request.Plan, count(request.Plan), request.Source);
        long people = request.Plan.HasPrivateSize ? PeopleIfPrivate : counts.TrueUnits;
        if (people * paid.Delta > FewPeople && paid.Epsilon.Whole is not null)
        {
            warn(request.Plan.HasPrivateSize ? WithoutSize(paid.Delta) : WithSize(paid.Delta, people));
        }

        return (counts, paid);
    }

    private static Problem WithSize(double delta, long rows) => Warning(
        $"delta {delta.Brief()} is large for {rows} rows: if everyone had a label of " +
        $"their own, this call could show {(rows * delta).Brief()} of them on average",
        $"Use a delta under {(FewPeople / rows).Brief()} for results that you publish.");

    private static Problem WithoutSize(double delta) => Warning(
        $"delta {delta.Brief()} is large for a big table: it could show someone who has a label of their own",
        $"For results that you publish, keep delta times the number of people under {FewPeople.Brief()}.");

    private static Problem Warning(Phrase cause, Phrase remedy) =>
        new(ProblemCode.WeakPrivacy, cause) { Severity = Severity.Warning, RemedyPhrase = remedy };
}
