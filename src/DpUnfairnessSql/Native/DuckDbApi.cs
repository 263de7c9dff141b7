using System.Reflection;
using System.Runtime.InteropServices;

namespace DpUnfairnessSql.Native;

// The C signatures, with the result last. An nint is a pointer that only DuckDB looks behind,
// a long is an idx_t, and an int is a duckdb_state: 0 for success.
using unsafe AddColumnFn = delegate* unmanaged<nint, byte*, nint, void>;
using unsafe ApplyFn = delegate* unmanaged<nint, void>;
using unsafe AssignTextFn = delegate* unmanaged<nint, long, byte*, long, void>;
using unsafe ConnectFn = delegate* unmanaged<nint, nint*, int>;
using unsafe CreateFn = delegate* unmanaged<nint>;
using unsafe CreateStructFn = delegate* unmanaged<nint*, nint*, long, nint>;
using unsafe CreateTypeFn = delegate* unmanaged<TypeId, nint>;
using unsafe DestroyFn = delegate* unmanaged<nint*, void>;
using unsafe DestroyResultFn = delegate* unmanaged<QueryResult*, void>;
using unsafe GetAtFn = delegate* unmanaged<nint, long, nint>;
using unsafe GetByteFn = delegate* unmanaged<nint, byte>;
using unsafe GetDataFn = delegate* unmanaged<nint, void*>;
using unsafe GetPointerFn = delegate* unmanaged<nint, nint>;
using unsafe GetSizeFn = delegate* unmanaged<nint, long>;
using unsafe GetTypeIdFn = delegate* unmanaged<nint, TypeId>;
using unsafe GetValidityFn = delegate* unmanaged<nint, ulong*>;
using unsafe QueryFn = delegate* unmanaged<nint, byte*, QueryResult*, int>;
using unsafe RegisterFn = delegate* unmanaged<nint, nint, int>;
using unsafe ResizeFn = delegate* unmanaged<nint, long, int>;
using unsafe ResultErrorFn = delegate* unmanaged<QueryResult*, nint>;
using unsafe SetCallbackFn = delegate* unmanaged<nint, void*, void>;
using unsafe SetDataFn = delegate* unmanaged<nint, nint, void*, void>;
using unsafe SetSizeFn = delegate* unmanaged<nint, long, void>;
using unsafe SetTextFn = delegate* unmanaged<nint, byte*, void>;
using unsafe SetTypeFn = delegate* unmanaged<nint, nint, void>;

/// <summary>
/// The part of DuckDB's C API that the functions use. The library finds it in DuckDB.NET's native
/// library, and the extension in the struct that its host hands over, so that everything above this
/// class is the same code in both.
/// </summary>
internal sealed unsafe class DuckDbApi(Func<string, nint> find)
{
    // Connections, queries and values
    public readonly ConnectFn Connect = (ConnectFn)find("duckdb_connect");
    public readonly DestroyFn Disconnect = (DestroyFn)find("duckdb_disconnect");
    public readonly QueryFn Query = (QueryFn)find("duckdb_query");
    public readonly ResultErrorFn ResultError = (ResultErrorFn)find("duckdb_result_error");
    public readonly DestroyResultFn DestroyResult = (DestroyResultFn)find("duckdb_destroy_result");
    public readonly ApplyFn Free = (ApplyFn)find("duckdb_free");
    public readonly GetByteFn IsNullValue = (GetByteFn)find("duckdb_is_null_value");
    public readonly GetPointerFn GetVarchar = (GetPointerFn)find("duckdb_get_varchar");
    public readonly DestroyFn DestroyValue = (DestroyFn)find("duckdb_destroy_value");

    // Logical types
    public readonly CreateTypeFn CreateLogicalType =
        (CreateTypeFn)find("duckdb_create_logical_type");
    public readonly GetPointerFn CreateListType = (GetPointerFn)find("duckdb_create_list_type");
    public readonly CreateStructFn CreateStructType =
        (CreateStructFn)find("duckdb_create_struct_type");
    public readonly DestroyFn DestroyLogicalType = (DestroyFn)find("duckdb_destroy_logical_type");
    public readonly GetTypeIdFn GetTypeId = (GetTypeIdFn)find("duckdb_get_type_id");
    public readonly GetByteFn DecimalScale = (GetByteFn)find("duckdb_decimal_scale");
    public readonly GetTypeIdFn DecimalInternalType =
        (GetTypeIdFn)find("duckdb_decimal_internal_type");
    public readonly GetSizeFn ArrayTypeArraySize = (GetSizeFn)find("duckdb_array_type_array_size");
    public readonly GetSizeFn StructTypeChildCount =
        (GetSizeFn)find("duckdb_struct_type_child_count");
    public readonly GetAtFn StructTypeChildName = (GetAtFn)find("duckdb_struct_type_child_name");

    // Chunks and vectors
    public readonly GetSizeFn DataChunkGetSize = (GetSizeFn)find("duckdb_data_chunk_get_size");
    public readonly SetSizeFn DataChunkSetSize = (SetSizeFn)find("duckdb_data_chunk_set_size");
    public readonly GetAtFn DataChunkGetVector = (GetAtFn)find("duckdb_data_chunk_get_vector");
    public readonly GetPointerFn VectorGetColumnType =
        (GetPointerFn)find("duckdb_vector_get_column_type");
    public readonly GetDataFn VectorGetData = (GetDataFn)find("duckdb_vector_get_data");
    public readonly GetValidityFn VectorGetValidity =
        (GetValidityFn)find("duckdb_vector_get_validity");
    public readonly ApplyFn VectorEnsureValidityWritable =
        (ApplyFn)find("duckdb_vector_ensure_validity_writable");
    public readonly AssignTextFn VectorAssignStringElementLen =
        (AssignTextFn)find("duckdb_vector_assign_string_element_len");
    public readonly GetPointerFn ListVectorGetChild =
        (GetPointerFn)find("duckdb_list_vector_get_child");
    public readonly GetSizeFn ListVectorGetSize = (GetSizeFn)find("duckdb_list_vector_get_size");
    public readonly ResizeFn ListVectorSetSize = (ResizeFn)find("duckdb_list_vector_set_size");
    public readonly ResizeFn ListVectorReserve = (ResizeFn)find("duckdb_list_vector_reserve");
    public readonly GetAtFn StructVectorGetChild = (GetAtFn)find("duckdb_struct_vector_get_child");
    public readonly GetPointerFn ArrayVectorGetChild =
        (GetPointerFn)find("duckdb_array_vector_get_child");

    // Scalar functions
    public readonly CreateFn CreateScalarFunction = (CreateFn)find("duckdb_create_scalar_function");
    public readonly DestroyFn DestroyScalarFunction =
        (DestroyFn)find("duckdb_destroy_scalar_function");
    public readonly SetTextFn ScalarFunctionSetName =
        (SetTextFn)find("duckdb_scalar_function_set_name");
    public readonly SetTypeFn ScalarFunctionAddParameter =
        (SetTypeFn)find("duckdb_scalar_function_add_parameter");
    public readonly SetTypeFn ScalarFunctionSetReturnType =
        (SetTypeFn)find("duckdb_scalar_function_set_return_type");
    public readonly ApplyFn ScalarFunctionSetSpecialHandling =
        (ApplyFn)find("duckdb_scalar_function_set_special_handling");
    public readonly ApplyFn ScalarFunctionSetVolatile =
        (ApplyFn)find("duckdb_scalar_function_set_volatile");
    public readonly SetDataFn ScalarFunctionSetExtraInfo =
        (SetDataFn)find("duckdb_scalar_function_set_extra_info");
    public readonly SetCallbackFn ScalarFunctionSetFunction =
        (SetCallbackFn)find("duckdb_scalar_function_set_function");
    public readonly RegisterFn RegisterScalarFunction =
        (RegisterFn)find("duckdb_register_scalar_function");
    public readonly GetPointerFn ScalarFunctionGetExtraInfo =
        (GetPointerFn)find("duckdb_scalar_function_get_extra_info");
    public readonly SetTextFn ScalarFunctionSetError =
        (SetTextFn)find("duckdb_scalar_function_set_error");

    // Table functions
    public readonly CreateFn CreateTableFunction = (CreateFn)find("duckdb_create_table_function");
    public readonly DestroyFn DestroyTableFunction =
        (DestroyFn)find("duckdb_destroy_table_function");
    public readonly SetTextFn TableFunctionSetName =
        (SetTextFn)find("duckdb_table_function_set_name");
    public readonly SetTypeFn TableFunctionAddParameter =
        (SetTypeFn)find("duckdb_table_function_add_parameter");
    public readonly SetDataFn TableFunctionSetExtraInfo =
        (SetDataFn)find("duckdb_table_function_set_extra_info");
    public readonly SetCallbackFn TableFunctionSetBind =
        (SetCallbackFn)find("duckdb_table_function_set_bind");
    public readonly SetCallbackFn TableFunctionSetInit =
        (SetCallbackFn)find("duckdb_table_function_set_init");
    public readonly SetCallbackFn TableFunctionSetFunction =
        (SetCallbackFn)find("duckdb_table_function_set_function");
    public readonly RegisterFn RegisterTableFunction =
        (RegisterFn)find("duckdb_register_table_function");
    public readonly GetPointerFn BindGetExtraInfo =
        (GetPointerFn)find("duckdb_bind_get_extra_info");
    public readonly GetAtFn BindGetParameter = (GetAtFn)find("duckdb_bind_get_parameter");
    public readonly AddColumnFn BindAddResultColumn =
        (AddColumnFn)find("duckdb_bind_add_result_column");
    public readonly SetDataFn BindSetBindData = (SetDataFn)find("duckdb_bind_set_bind_data");
    public readonly SetTextFn BindSetError = (SetTextFn)find("duckdb_bind_set_error");
    public readonly GetPointerFn InitGetBindData = (GetPointerFn)find("duckdb_init_get_bind_data");
    public readonly SetDataFn InitSetInitData = (SetDataFn)find("duckdb_init_set_init_data");
    public readonly SetTextFn InitSetError = (SetTextFn)find("duckdb_init_set_error");
    public readonly GetPointerFn FunctionGetInitData =
        (GetPointerFn)find("duckdb_function_get_init_data");
    public readonly SetTextFn FunctionSetError = (SetTextFn)find("duckdb_function_set_error");

    private static DuckDbApi? _current;

    public static DuckDbApi Api =>
        _current ?? throw new InvalidOperationException("DuckDB's C API has not been found yet.");

    /// <summary>
    /// Callbacks are static, so one copy of this code can serve only one copy of DuckDB.
    /// </summary>
    public static void Use(Func<string, nint> find)
    {
        var api = new DuckDbApi(find);
        DuckDbApi? earlier = Interlocked.CompareExchange(ref _current, api, null);
        if (earlier is not null && (nint)earlier.Query != (nint)api.Query)
        {
            throw new UnfairnessException(
                ProblemCode.Setup, "the unfairness functions already serve another copy of DuckDB in this process");
        }
    }

    public static void UseBundledLibrary()
    {
        if (_current is null)
        {
            Assembly bindings = typeof(DuckDB.NET.Native.DuckDBNativeConnection).Assembly;
            nint library = NativeLibrary.Load("duckdb", bindings, searchPath: null);
            Use(name => NativeLibrary.GetExport(library, name));
        }
    }
}
