using System.Text;
using DpUnfairnessSql.Results;
using static DpUnfairnessSql.Native.DuckDbApi;

namespace DpUnfairnessSql.Native;

/// <summary>One flat column of a DuckDB chunk, read and written in place. The caller knows its type.</summary>
internal readonly unsafe struct Vector(nint handle)
{
    public nint Handle => handle;

    public Vector Elements => new(Api.ListVectorGetChild(handle));

    /// <summary>A bit for each row that is not NULL, or no mask if none is.</summary>
    public ulong* Validity => Api.VectorGetValidity(handle);

    public static bool IsValid(ulong* validity, long row) =>
        validity is null || (validity[row / 64] & (1UL << (int)(row % 64))) != 0;

    public static Vector Of(nint chunk, int column) => new(Api.DataChunkGetVector(chunk, column));

    public Vector Field(int index) => new(Api.StructVectorGetChild(handle, index));

    public T* Data<T>()
        where T : unmanaged => (T*)Api.VectorGetData(handle);

    public bool IsNull(long row) => HasNull(new(row, Length: 1));

    public bool HasNull(ListEntry rows)
    {
        ulong* validity = Validity;
        for (long row = rows.Offset; validity is not null && row < rows.Offset + rows.Length; row++)
        {
            if (!IsValid(validity, row))
            {
                return true;
            }
        }

        return false;
    }

    public ListEntry ListAt(long row) => IsNull(row) ? default : Data<ListEntry>()[row];

    public string? TextAt(long row)
    {
        NativeString* text = Data<NativeString>() + row;
        return IsNull(row) ? null : Encoding.UTF8.GetString(NativeString.Bytes(text));
    }

    public string?[] TextsAt(long row)
    {
        ListEntry list = ListAt(row);
        Vector elements = Elements;
        string?[] texts = new string?[list.Length];
        for (int index = 0; index < texts.Length; index++)
        {
            texts[index] = elements.TextAt(list.Offset + index);
        }

        return texts;
    }

    public void Write(long row, object? value)
    {
        switch (value)
        {
            case null:
                Api.VectorEnsureValidityWritable(handle);
                Api.VectorGetValidity(handle)[row / 64] &= ~(1UL << (int)(row % 64));
                break;
            case string text:
                WriteText(row, text);
                break;
            case double real:
                Data<double>()[row] = real;
                break;
            case long whole:
                Data<long>()[row] = whole;
                break;
            case bool flag:
                Data<bool>()[row] = flag;
                break;
            case DateTime time:
                Data<long>()[row] = (time - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;
                break;
            case IResultRow result:
                foreach ((int field, object? item) in result.Values().Index())
                {
                    Field(field).Write(row, item);
                }

                break;
            default:
                WriteList(row, (IReadOnlyList<object>)value);
                break;
        }
    }

    private void WriteText(long row, string text)
    {
        // The spare byte keeps the pointer from being null when the text is empty.
        byte[] bytes = Encoding.UTF8.GetBytes(text + '\0');
        fixed (byte* start = bytes)
        {
            Api.VectorAssignStringElementLen(handle, row, start, bytes.Length - 1);
        }
    }

    private void WriteList(long row, IReadOnlyList<object> items)
    {
        long offset = Api.ListVectorGetSize(handle);
        long size = offset + items.Count;
        if (Api.ListVectorReserve(handle, size) != 0 || Api.ListVectorSetSize(handle, size) != 0)
        {
            throw new InvalidOperationException("DuckDB could not make room for the result.");
        }

        Data<ListEntry>()[row] = new(offset, items.Count);
        for (int index = 0; index < items.Count; index++)
        {
            Elements.Write(offset + index, items[index]);
        }
    }
}
