using System.Runtime.InteropServices;

namespace DpUnfairnessSql.Counts;

/// <summary>Numbers keys from 0, in the order in which they first come.</summary>
internal sealed class Numbering<TKey>
    where TKey : notnull
{
    private readonly Dictionary<TKey, int> _numbers = [];

    public int Of(TKey key)
    {
        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(_numbers, key, out bool isKnown);
        return isKnown ? number : number = _numbers.Count - 1;
    }
}
