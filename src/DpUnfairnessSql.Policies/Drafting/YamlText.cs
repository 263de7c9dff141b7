using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace DpUnfairnessSql.Policies.Drafting;

/// <summary>Writes users' values as YAML on one line. A text is always quoted, so it reads back as itself.</summary>
internal static class YamlText
{
    public static string Of(string? text)
    {
        if (text is null)
        {
            return "null";
        }

        using var written = new StringWriter();
        var emitter = new Emitter(written, bestIndent: 2, bestWidth: int.MaxValue);
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        emitter.Emit(new Scalar(AnchorName.Empty, TagName.Empty, text, ScalarStyle.DoubleQuoted, true, true));
        emitter.Emit(new DocumentEnd(isImplicit: true));
        return written.ToString().TrimEnd();
    }

    public static string Of(IReadOnlyList<string?> texts) =>
        texts is [var only] ? Of(only) : $"[{string.Join(", ", texts.Select(Of))}]";

    public static string Of(ValueMatch match) => match switch
    {
        { IsNegated: true } => $"{{not: {Of(ValueMatch.Not(match))}}}",
        { IsRange: false } => Of(match.Values),
        { From: null } => $"{{below: {Of(match.Below)}}}",
        { Below: null } => $"{{from: {Of(match.From)}}}",
        _ => $"{{from: {Of(match.From)}, below: {Of(match.Below)}}}",
    };
}
