using System.Runtime.InteropServices;
using DpUnfairnessSql.Results;
using static DpUnfairnessSql.Native.DuckDbApi;

namespace DpUnfairnessSql.Native;

/// <summary>
/// A bound call: its columns, and the work that gives its rows. Binding alone must do none of
/// that work.
/// </summary>
internal sealed record TableCall(
    ResultShape Shape,
    Func<CancellationToken, IReadOnlyList<IResultRow>> Run);

/// <summary>
/// A table function of one text, whose work stops when its query is cancelled. The C API does not
/// tell a function of an interrupt, and DuckDB looks for one only between chunks. So the work runs
/// on another thread while the scan hands back rows marked pending; an interrupted query then
/// destroys the scan, and that cancels the work.
/// </summary>
internal sealed unsafe record BackgroundTableFunction(string Name, Func<string, TableCall> Bind)
{
    public const string PendingColumn = "pending";

    public void Register(nint connection)
    {
        nint function = Api.CreateTableFunction();
        Configure(function);
        int state = Api.RegisterTableFunction(connection, function);
        Api.DestroyTableFunction(&function);
        if (state != 0)
        {
            throw new UnfairnessException(ProblemCode.Setup, $"DuckDB refused to register {Name}");
        }
    }

    [UnmanagedCallersOnly]
    private static void OnBind(nint info)
    {
        try
        {
            nint self = Api.BindGetExtraInfo(info);
            BackgroundTableFunction function = Interop.Target<BackgroundTableFunction>(self);
            TableCall call = function.Bind(TextParameter(info));
            AddColumn(info, PendingColumn, ColumnType.Flag);
            foreach ((string name, ColumnType type) in call.Shape.Columns)
            {
                AddColumn(info, name, type);
            }

            Api.BindSetBindData(info, Interop.Handle(call), Interop.FreeHandle);
        }
        catch (Exception error)
        {
            Interop.Pass(Api.BindSetError, info, error.Message);
        }
    }

    [UnmanagedCallersOnly]
    private static void OnInit(nint info)
    {
        try
        {
            TableCall call = Interop.Target<TableCall>(Api.InitGetBindData(info));
            nint scan = Interop.Handle(new Scan(call));
            Api.InitSetInitData(info, scan, Interop.FreeHandle);
        }
        catch (Exception error)
        {
            Interop.Pass(Api.InitSetError, info, error.Message);
        }
    }

    [UnmanagedCallersOnly]
    private static void OnScan(nint info, nint chunk)
    {
        try
        {
            Scan scan = Interop.Target<Scan>(Api.FunctionGetInitData(info));
            scan.Fill(chunk);
        }
        catch (Exception error)
        {
            Interop.Pass(Api.FunctionSetError, info, error.Message);
        }
    }

    private static string TextParameter(nint info)
    {
        nint value = Api.BindGetParameter(info, 0);

        // Asking DuckDB for the text of a NULL throws a C++ exception through the caller.
        string text = Api.IsNullValue(value) == 0 ? Interop.Take(Api.GetVarchar(value)) : "";
        Api.DestroyValue(&value);
        return text;
    }

    private static void AddColumn(nint info, string name, ColumnType type) =>
        SqlType.Of(type).Lend(native => AddNativeColumn(info, name, native));

    private static void AddNativeColumn(nint info, string name, nint type)
    {
        fixed (byte* bytes = Interop.CString(name))
        {
            Api.BindAddResultColumn(info, bytes, type);
        }
    }

    private void Configure(nint function)
    {
        Interop.Pass(Api.TableFunctionSetName, function, Name);
        SqlType.Text.Lend(type => Api.TableFunctionAddParameter(function, type));
        Api.TableFunctionSetExtraInfo(function, Interop.Handle(this), Interop.FreeHandle);
        Api.TableFunctionSetBind(function, (delegate* unmanaged<nint, void>)&OnBind);
        Api.TableFunctionSetInit(function, (delegate* unmanaged<nint, void>)&OnInit);
        Api.TableFunctionSetFunction(function, (delegate* unmanaged<nint, nint, void>)&OnScan);
    }

    private sealed class Scan(TableCall call) : IDisposable
    {
        private const int WaitMilliseconds = 50;
        private const int RowsPerChunk = 1024;

        private readonly CancellationTokenSource _cancellation = new();
        private Task<IReadOnlyList<IResultRow>>? _work;
        private int _sent;

        public void Fill(nint chunk)
        {
            _work ??= Start();
            bool isPending = Task.WaitAny([_work], WaitMilliseconds) < 0;
            if (isPending)
            {
                object?[] nulls = new object?[call.Shape.Columns.Count];
                object?[] pendingRow = [true, .. nulls];
                Write(chunk, [pendingRow]);
                return;
            }

            IReadOnlyList<IResultRow> results = _work.GetAwaiter().GetResult();
            IEnumerable<IResultRow> next = results.Skip(_sent).Take(RowsPerChunk);
            object?[][] rows = [.. next.Select(FinishedRow)];
            _sent += rows.Length;
            Write(chunk, rows);
        }

        public void Dispose()
        {
            _cancellation.Cancel();
            if (_work is not null)
            {
                Task.WaitAny(_work);
                _ = _work.Exception;
            }

            _cancellation.Dispose();
        }

        private Task<IReadOnlyList<IResultRow>> Start() => Task.Factory.StartNew(
            () => call.Run(_cancellation.Token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);

        private static object?[] FinishedRow(IResultRow row) => [false, .. row.Values()];

        private static void Write(nint chunk, object?[][] rows)
        {
            foreach ((int row, object?[] values) in rows.Index())
            {
                foreach ((int column, object? value) in values.Index())
                {
                    Vector.Of(chunk, column).Write(row, value);
                }
            }

            Api.DataChunkSetSize(chunk, rows.Length);
        }
    }
}
