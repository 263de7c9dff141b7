using System.Text;
using System.Text.RegularExpressions;
using DpUnfairnessSql.Files;

namespace DpUnfairnessSql.Policies.Examining;

/// <summary>Guesses what a text means. A guess only ever raises a problem, and never changes a count.</summary>
internal static partial class Spellings
{
    /// <summary>Numbers that surveys and old systems write for "no answer".</summary>
    public static IReadOnlyList<double> Codes { get; } =
    [
        -1, -2, -3, -7, -8, -9, -77, -88, -98, -99, -999, -9999, -99999,
        77, 88, 97, 98, 99, 777, 888, 997, 998, 999, 8888, 9998, 9999, 99998, 99999, 999999, 9999999, 99999999,
    ];

    /// <summary>"None" is left out, since it is as often a real answer.</summary>
    public static bool MeansMissing(string? text) =>
        text is null || (Record.MayMeanMissing(text.Trim()) && Folded(text) != "none");

    public static bool? TruthOf(string text) => Folded(text) switch
    {
        "y" or "yes" or "t" or "true" or "1" => true,
        "n" or "no" or "f" or "false" or "0" => false,
        _ => null,
    };

    /// <summary>The same for all the spellings of one label.</summary>
    public static string Meaning(string text) => Folded(text) switch
    {
        "m" or "man" or "men" or "males" => "male",
        "f" or "woman" or "women" or "females" => "female",
        string other => other,
    };

    /// <summary>Without case, accents, final punctuation, and the marks between words.</summary>
    public static string Folded(string text)
    {
        string plain = Accent().Replace(text.Normalize(NormalizationForm.FormD), "");
        return Joint().Replace(plain.Trim().TrimEnd('.', ',', ';', ':', '!'), "").ToLowerInvariant();
    }

    /// <summary>Whether someone who wrote one probably meant the other.</summary>
    public static bool IsNearMiss(string written, string real)
    {
        if (Meaning(written) == Meaning(real) || (TruthOf(written) is bool truth && truth == TruthOf(real)))
        {
            return true;
        }

        // 2024 is not a slip for 2025, nor grade A for grade B, nor ineligible for eligible.
        (string left, string right) = (Folded(written), Folded(real));
        int shorter = Math.Min(left.Length, right.Length);
        int gap = Math.Abs(left.Length - right.Length);
        if (shorter < 2 || gap > 3 || left[0] != right[0] || MarksOf(written) != MarksOf(real))
        {
            return false;
        }

        bool isCutShort = shorter >= 4 && left[..shorter] == right[..shorter];
        bool isShuffled = left.Order().SequenceEqual(right.Order());
        return isCutShort || Names.EditDistance(left, right) switch
        {
            1 => shorter + gap >= 4,
            2 => shorter >= 6 || (isShuffled && shorter >= 3),
            _ => false,
        };
    }

    private static string MarksOf(string text) =>
        string.Join(' ', Mark().Matches(text.ToLowerInvariant()).Select(mark => mark.Value));

    [GeneratedRegex(@"[\u0300-\u036f]")]
    private static partial Regex Accent();

    [GeneratedRegex(@"(?<=\p{L})[\s_./-]+(?=\p{L})")]
    private static partial Regex Joint();

    [GeneratedRegex(@"\d+|\b(\p{L}|[ivx]+)\b|[<>=+]")]
    private static partial Regex Mark();
}
