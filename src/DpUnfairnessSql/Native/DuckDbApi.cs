using System.Runtime.InteropServices;

namespace DpUnfairnessSql.Native;

/// <summary>
/// The part of DuckDB's C API that the functions use. The library finds it in DuckDB.NET's native library, and the
/// extension in the struct that its host hands over, so that everything above this class is the same code in both.
/// </summary>
internal sealed unsafe class DuckDbApi(Func<string, nint> find)
{
    public readonly delegate* unmanaged<nint, nint*, int> Connect = (delegate* unmanaged<nint, nint*, int>)find("duckdb_connect");
    public readonly delegate* unmanaged<nint*, void> Disconnect = (delegate* unmanaged<nint*, void>)find("duckdb_disconnect");
    public readonly delegate* unmanaged<nint, byte*, QueryResult*, int> Query = (delegate* unmanaged<nint, byte*, QueryResult*, int>)find("duckdb_query");
    public readonly delegate* unmanaged<QueryResult*, nint> ResultError = (delegate* unmanaged<QueryResult*, nint>)find("duckdb_result_error");
    public readonly delegate* unmanaged<QueryResult*, void> DestroyResult = (delegate* unmanaged<QueryResult*, void>)find("duckdb_destroy_result");
    public readonly delegate* unmanaged<nint, void> Free = (delegate* unmanaged<nint, void>)find("duckdb_free");
    public readonly delegate* unmanaged<nint, byte> IsNullValue = (delegate* unmanaged<nint, byte>)find("duckdb_is_null_value");
    public readonly delegate* unmanaged<nint, nint> GetVarchar = (delegate* unmanaged<nint, nint>)find("duckdb_get_varchar");
    public readonly delegate* unmanaged<nint*, void> DestroyValue = (delegate* unmanaged<nint*, void>)find("duckdb_destroy_value");

    public readonly delegate* unmanaged<TypeId, nint> CreateLogicalType = (delegate* unmanaged<TypeId, nint>)find("duckdb_create_logical_type");
    public readonly delegate* unmanaged<nint, nint> CreateListType = (delegate* unmanaged<nint, nint>)find("duckdb_create_list_type");
    public readonly delegate* unmanaged<nint*, nint*, long, nint> CreateStructType = (delegate* unmanaged<nint*, nint*, long, nint>)find("duckdb_create_struct_type");
    public readonly delegate* unmanaged<nint*, void> DestroyLogicalType = (delegate* unmanaged<nint*, void>)find("duckdb_destroy_logical_type");
    public readonly delegate* unmanaged<nint, TypeId> GetTypeId = (delegate* unmanaged<nint, TypeId>)find("duckdb_get_type_id");
    public readonly delegate* unmanaged<nint, byte> DecimalScale = (delegate* unmanaged<nint, byte>)find("duckdb_decimal_scale");
    public readonly delegate* unmanaged<nint, TypeId> DecimalInternalType = (delegate* unmanaged<nint, TypeId>)find("duckdb_decimal_internal_type");
    public readonly delegate* unmanaged<nint, long> ArrayTypeArraySize = (delegate* unmanaged<nint, long>)find("duckdb_array_type_array_size");
    public readonly delegate* unmanaged<nint, long> StructTypeChildCount = (delegate* unmanaged<nint, long>)find("duckdb_struct_type_child_count");
    public readonly delegate* unmanaged<nint, long, nint> StructTypeChildName = (delegate* unmanaged<nint, long, nint>)find("duckdb_struct_type_child_name");

    public readonly delegate* unmanaged<nint, long> DataChunkGetSize = (delegate* unmanaged<nint, long>)find("duckdb_data_chunk_get_size");
    public readonly delegate* unmanaged<nint, long, void> DataChunkSetSize = (delegate* unmanaged<nint, long, void>)find("duckdb_data_chunk_set_size");
    public readonly delegate* unmanaged<nint, long, nint> DataChunkGetVector = (delegate* unmanaged<nint, long, nint>)find("duckdb_data_chunk_get_vector");
    public readonly delegate* unmanaged<nint, nint> VectorGetColumnType = (delegate* unmanaged<nint, nint>)find("duckdb_vector_get_column_type");
    public readonly delegate* unmanaged<nint, void*> VectorGetData = (delegate* unmanaged<nint, void*>)find("duckdb_vector_get_data");
    public readonly delegate* unmanaged<nint, ulong*> VectorGetValidity = (delegate* unmanaged<nint, ulong*>)find("duckdb_vector_get_validity");
    public readonly delegate* unmanaged<nint, void> VectorEnsureValidityWritable = (delegate* unmanaged<nint, void>)find("duckdb_vector_ensure_validity_writable");
    public readonly delegate* unmanaged<nint, long, byte*, long, void> VectorAssignStringElementLen = (delegate* unmanaged<nint, long, byte*, long, void>)find("duckdb_vector_assign_string_element_len");
    public readonly delegate* unmanaged<nint, nint> ListVectorGetChild = (delegate* unmanaged<nint, nint>)find("duckdb_list_vector_get_child");
    public readonly delegate* unmanaged<nint, long> ListVectorGetSize = (delegate* unmanaged<nint, long>)find("duckdb_list_vector_get_size");
    public readonly delegate* unmanaged<nint, long, int> ListVectorSetSize = (delegate* unmanaged<nint, long, int>)find("duckdb_list_vector_set_size");
    public readonly delegate* unmanaged<nint, long, int> ListVectorReserve = (delegate* unmanaged<nint, long, int>)find("duckdb_list_vector_reserve");
    public readonly delegate* unmanaged<nint, long, nint> StructVectorGetChild = (delegate* unmanaged<nint, long, nint>)find("duckdb_struct_vector_get_child");
    public readonly delegate* unmanaged<nint, nint> ArrayVectorGetChild = (delegate* unmanaged<nint, nint>)find("duckdb_array_vector_get_child");

    public readonly delegate* unmanaged<nint> CreateScalarFunction = (delegate* unmanaged<nint>)find("duckdb_create_scalar_function");
    public readonly delegate* unmanaged<nint*, void> DestroyScalarFunction = (delegate* unmanaged<nint*, void>)find("duckdb_destroy_scalar_function");
    public readonly delegate* unmanaged<nint, byte*, void> ScalarFunctionSetName = (delegate* unmanaged<nint, byte*, void>)find("duckdb_scalar_function_set_name");
    public readonly delegate* unmanaged<nint, nint, void> ScalarFunctionAddParameter = (delegate* unmanaged<nint, nint, void>)find("duckdb_scalar_function_add_parameter");
    public readonly delegate* unmanaged<nint, nint, void> ScalarFunctionSetReturnType = (delegate* unmanaged<nint, nint, void>)find("duckdb_scalar_function_set_return_type");
    public readonly delegate* unmanaged<nint, void> ScalarFunctionSetSpecialHandling = (delegate* unmanaged<nint, void>)find("duckdb_scalar_function_set_special_handling");
    public readonly delegate* unmanaged<nint, void> ScalarFunctionSetVolatile = (delegate* unmanaged<nint, void>)find("duckdb_scalar_function_set_volatile");
    public readonly delegate* unmanaged<nint, nint, void*, void> ScalarFunctionSetExtraInfo = (delegate* unmanaged<nint, nint, void*, void>)find("duckdb_scalar_function_set_extra_info");
    public readonly delegate* unmanaged<nint, void*, void> ScalarFunctionSetFunction = (delegate* unmanaged<nint, void*, void>)find("duckdb_scalar_function_set_function");
    public readonly delegate* unmanaged<nint, nint, int> RegisterScalarFunction = (delegate* unmanaged<nint, nint, int>)find("duckdb_register_scalar_function");
    public readonly delegate* unmanaged<nint, nint> ScalarFunctionGetExtraInfo = (delegate* unmanaged<nint, nint>)find("duckdb_scalar_function_get_extra_info");
    public readonly delegate* unmanaged<nint, byte*, void> ScalarFunctionSetError = (delegate* unmanaged<nint, byte*, void>)find("duckdb_scalar_function_set_error");

    public readonly delegate* unmanaged<nint> CreateTableFunction = (delegate* unmanaged<nint>)find("duckdb_create_table_function");
    public readonly delegate* unmanaged<nint*, void> DestroyTableFunction = (delegate* unmanaged<nint*, void>)find("duckdb_destroy_table_function");
    public readonly delegate* unmanaged<nint, byte*, void> TableFunctionSetName = (delegate* unmanaged<nint, byte*, void>)find("duckdb_table_function_set_name");
    public readonly delegate* unmanaged<nint, nint, void> TableFunctionAddParameter = (delegate* unmanaged<nint, nint, void>)find("duckdb_table_function_add_parameter");
    public readonly delegate* unmanaged<nint, nint, void*, void> TableFunctionSetExtraInfo = (delegate* unmanaged<nint, nint, void*, void>)find("duckdb_table_function_set_extra_info");
    public readonly delegate* unmanaged<nint, void*, void> TableFunctionSetBind = (delegate* unmanaged<nint, void*, void>)find("duckdb_table_function_set_bind");
    public readonly delegate* unmanaged<nint, void*, void> TableFunctionSetInit = (delegate* unmanaged<nint, void*, void>)find("duckdb_table_function_set_init");
    public readonly delegate* unmanaged<nint, void*, void> TableFunctionSetFunction = (delegate* unmanaged<nint, void*, void>)find("duckdb_table_function_set_function");
    public readonly delegate* unmanaged<nint, nint, int> RegisterTableFunction = (delegate* unmanaged<nint, nint, int>)find("duckdb_register_table_function");
    public readonly delegate* unmanaged<nint, nint> BindGetExtraInfo = (delegate* unmanaged<nint, nint>)find("duckdb_bind_get_extra_info");
    public readonly delegate* unmanaged<nint, long, nint> BindGetParameter = (delegate* unmanaged<nint, long, nint>)find("duckdb_bind_get_parameter");
    public readonly delegate* unmanaged<nint, byte*, nint, void> BindAddResultColumn = (delegate* unmanaged<nint, byte*, nint, void>)find("duckdb_bind_add_result_column");
    public readonly delegate* unmanaged<nint, nint, void*, void> BindSetBindData = (delegate* unmanaged<nint, nint, void*, void>)find("duckdb_bind_set_bind_data");
    public readonly delegate* unmanaged<nint, byte*, void> BindSetError = (delegate* unmanaged<nint, byte*, void>)find("duckdb_bind_set_error");
    public readonly delegate* unmanaged<nint, nint> InitGetBindData = (delegate* unmanaged<nint, nint>)find("duckdb_init_get_bind_data");
    public readonly delegate* unmanaged<nint, nint, void*, void> InitSetInitData = (delegate* unmanaged<nint, nint, void*, void>)find("duckdb_init_set_init_data");
    public readonly delegate* unmanaged<nint, byte*, void> InitSetError = (delegate* unmanaged<nint, byte*, void>)find("duckdb_init_set_error");
    public readonly delegate* unmanaged<nint, nint> FunctionGetInitData = (delegate* unmanaged<nint, nint>)find("duckdb_function_get_init_data");
    public readonly delegate* unmanaged<nint, byte*, void> FunctionSetError = (delegate* unmanaged<nint, byte*, void>)find("duckdb_function_set_error");

    private static DuckDbApi? _current;

    public static DuckDbApi Api => _current ?? throw new InvalidOperationException("DuckDB's C API has not been found yet.");

    /// <summary>Callbacks are static, so one copy of this code can serve only one copy of DuckDB.</summary>
    public static void Use(Func<string, nint> find)
    {
        var api = new DuckDbApi(find);
        if (Interlocked.CompareExchange(ref _current, api, null) is { } earlier && (nint)earlier.Query != (nint)api.Query)
        {
            throw new UnfairnessException("the unfairness functions already serve another copy of DuckDB in this process");
        }
    }

    public static void UseBundledLibrary()
    {
        if (_current is null)
        {
            nint library = NativeLibrary.Load("duckdb", typeof(DuckDB.NET.Native.DuckDBNativeConnection).Assembly, null);
            Use(name => NativeLibrary.GetExport(library, name));
        }
    }
}
