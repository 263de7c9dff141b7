using System.Runtime.InteropServices;
using static DpUnfairnessSql.Native.DuckDbApi;

namespace DpUnfairnessSql.Native;

/// <summary>
/// A managed scalar function. It sees NULL arguments, and its exceptions become SQL errors.
/// </summary>
internal sealed unsafe record ScalarFunction(
    string Name,
    SqlType[] Parameters,
    SqlType Result,
    Func<Vector[], long, object?> Evaluate)
{
    /// <summary>
    /// DuckDB never evaluates a volatile function while planning, and never shares its result.
    /// </summary>
    public bool IsVolatile { get; init; }

    public void Register(nint connection)
    {
        nint function = Api.CreateScalarFunction();
        Configure(function);
        int state = Api.RegisterScalarFunction(connection, function);
        Api.DestroyScalarFunction(&function);
        if (state != 0)
        {
            throw new UnfairnessException(
                ProblemCode.Setup, $"DuckDB refused to register {Name}. Register the functions outside a transaction");
        }
    }

    [UnmanagedCallersOnly]
    private static void Invoke(nint info, nint input, nint output)
    {
        if (ForkGuard.IsInForkedChild)
        {
            ForkGuard.Refuse(Api.ScalarFunctionSetError, info);
            return;
        }

        try
        {
            nint self = Api.ScalarFunctionGetExtraInfo(info);
            ScalarFunction function = Interop.Target<ScalarFunction>(self);
            IEnumerable<int> columns = Enumerable.Range(0, function.Parameters.Length);
            Vector[] arguments = [.. columns.Select(column => Vector.Of(input, column))];
            var results = new Vector(output);
            long rows = Api.DataChunkGetSize(input);
            for (long row = 0; row < rows; row++)
            {
                results.Write(row, function.Evaluate(arguments, row));
            }
        }
        catch (Exception error)
        {
            Interop.Pass(Api.ScalarFunctionSetError, info, error.Message);
        }
    }

    private void Configure(nint function)
    {
        Interop.Pass(Api.ScalarFunctionSetName, function, Name);
        foreach (SqlType parameter in Parameters)
        {
            parameter.Lend(type => Api.ScalarFunctionAddParameter(function, type));
        }

        Result.Lend(type => Api.ScalarFunctionSetReturnType(function, type));
        Api.ScalarFunctionSetSpecialHandling(function);
        if (IsVolatile)
        {
            Api.ScalarFunctionSetVolatile(function);
        }

        Api.ScalarFunctionSetExtraInfo(function, Interop.Handle(this), Interop.FreeHandle);
        Api.ScalarFunctionSetFunction(function, (delegate* unmanaged<nint, nint, nint, void>)&Invoke);
    }
}
