"""Writes a DataFrame as plain Parquet, since pandas cannot without pyarrow.

Parquet states its types, so the program guesses nothing: the text "007" stays text, and "" is not NULL. A column's
type follows from its dtype alone, and each value is written from itself alone, so no row changes how another is read.
"""

import struct
from collections import Counter
from typing import IO, Any, NamedTuple

import numpy as np
import pandas as pd

from ._errors import InputError
from ._options import text_of

_MAGIC = b"PAR1"
_ROWS_IN_A_GROUP = 100_000

# The numbers of the format's own enums.
_BOOLEAN, _INT64, _FLOAT, _DOUBLE, _BYTE_ARRAY = 0, 2, 4, 5, 6
_UTF8, _UINT_64 = 0, 14
_PLAIN, _RLE = 0, 3
_OPTIONAL, _UNCOMPRESSED, _DATA_PAGE = 1, 0, 0

# A Thrift structure: its fields, by their numbers in the format.
_Fields = dict[int, Any]


class _Long(int):
    """A Thrift field of 64 bits."""


class _Type(NamedTuple):
    physical: int
    numpy: str
    annotation: _Fields = {}


def write(frame: pd.DataFrame, file: IO[bytes]) -> None:
    columns = _columns(frame)
    types = [_type_of(values.dtype) for _, values in columns]
    file.write(_MAGIC)
    groups = []
    for start in range(0, len(frame), _ROWS_IN_A_GROUP):
        end = min(start + _ROWS_IN_A_GROUP, len(frame))
        offset = file.tell()
        chunks = [_write_chunk(name, values.iloc[start:end], of, file) for (name, values), of in zip(columns, types)]
        groups.append({1: chunks, 2: _Long(file.tell() - offset), 3: _Long(end - start)})

    root = {4: "frame", 5: len(columns)}
    leaves = [{1: of.physical, 3: _OPTIONAL, 4: name, **of.annotation} for (name, _), of in zip(columns, types)]
    footer = _thrift({1: 1, 2: [root, *leaves], 3: _Long(len(frame)), 4: groups})
    file.write(footer + struct.pack("<I", len(footer)) + _MAGIC)


def _columns(frame: pd.DataFrame) -> "list[tuple[str, pd.Series[Any]]]":
    """The named levels of the index, unless a column has that name too, and then the columns."""
    own = [(_name_of(label), values) for label, values in frame.items()]
    taken = {name.lower() for name, _ in own}
    levels = [
        (_name_of(label), pd.Series(frame.index.get_level_values(level)))
        for level, label in enumerate(frame.index.names)
        if label is not None and _name_of(label).lower() not in taken
    ]
    columns = levels + own
    if not columns:
        raise InputError("the DataFrame has no columns", "source")

    for name, count in Counter(name.lower() for name, _ in columns).items():
        if count > 1:
            message = f"the DataFrame has {count} columns named {name!r}, ignoring case. Rename or drop all but one"
            raise InputError(message, "source", name)
    return columns


def _name_of(label: object) -> str:
    return " ".join(map(str, label)).strip() if isinstance(label, tuple) else str(label)


def _type_of(dtype: Any) -> _Type:
    if isinstance(dtype, pd.CategoricalDtype):
        return _type_of(dtype.categories.dtype)

    match dtype.kind:
        case "b":
            return _Type(_BOOLEAN, "bool")
        case "i":
            return _Type(_INT64, "<i8")
        case "u":
            return _Type(_INT64, "<u8", {6: _UINT_64})
        case "f" if getattr(dtype, "itemsize", 8) <= 4:
            return _Type(_FLOAT, "<f4")
        case "f":
            return _Type(_DOUBLE, "<f8")
        case "M":
            is_zoned = getattr(getattr(dtype, "pyarrow_dtype", dtype), "tz", None) is not None
            timestamp_in_microseconds = {8: {1: is_zoned, 2: {2: {}}}}
            return _Type(_INT64, "<M8[us]", {10: timestamp_in_microseconds})
    return _Type(_BYTE_ARRAY, "object", {6: _UTF8})


def _write_chunk(name: str, values: "pd.Series[Any]", of: _Type, file: IO[bytes]) -> _Fields:
    is_present = values.notna().to_numpy(dtype=bool)
    bits = np.packbits(is_present, bitorder="little").tobytes()
    levels = _varint(len(bits) << 1 | 1) + bits
    try:
        page = struct.pack("<I", len(levels)) + levels + _plain(values[is_present], of)
    except UnicodeEncodeError:
        raise InputError(f"column {name!r} holds text that is not valid Unicode", "source", name) from None

    header = _thrift({1: _DATA_PAGE, 2: len(page), 3: len(page), 5: {1: len(values), 2: _PLAIN, 3: _RLE, 4: _RLE}})
    offset = _Long(file.tell())
    size = _Long(file.write(header + page))
    count = _Long(len(values))
    about = {1: of.physical, 2: [_PLAIN, _RLE], 3: [name], 4: _UNCOMPRESSED, 5: count, 6: size, 7: size, 9: offset}
    return {2: offset, 3: about}


def _plain(values: "pd.Series[Any]", of: _Type) -> bytes:
    if of.physical == _BYTE_ARRAY:
        texts = [(value if type(value) is str else text_of(value)).encode() for value in values.tolist()]
        return b"".join([len(text).to_bytes(4, "little") + text for text in texts])

    # For times with a zone, the index's values are in UTC.
    is_time = np.dtype(of.numpy).kind == "M"
    array = (pd.DatetimeIndex(values).values if is_time else values.to_numpy(dtype=of.numpy)).astype(of.numpy)
    return bytes((np.packbits(array, bitorder="little") if of.physical == _BOOLEAN else array).tobytes())


def _thrift(fields: _Fields) -> bytes:
    """A structure in Thrift's compact protocol."""
    written = b""
    previous = 0
    for number, value in fields.items():
        code, content = _thrift_value(value)
        written += bytes([(number - previous) << 4 | code]) + content
        previous = number
    return written + b"\0"


def _thrift_value(value: Any) -> tuple[int, bytes]:
    """A value's type code and its bytes. No number here is negative."""
    match value:
        case bool():
            return (1 if value else 2), b""
        case int():
            return (6 if isinstance(value, _Long) else 5), _varint(value << 1)
        case str():
            return 8, _varint(len(value.encode())) + value.encode()
        case list():
            items = [_thrift_value(item) for item in value]
            code, _ = items[0] if items else _thrift_value({})
            size = bytes([len(items) << 4 | code]) if len(items) < 15 else bytes([0xF0 | code]) + _varint(len(items))
            return 9, size + b"".join(content for _, content in items)
        case _:
            return 12, _thrift(value)


def _varint(number: int) -> bytes:
    return bytes([number]) if number < 0x80 else bytes([number & 0x7F | 0x80]) + _varint(number >> 7)
