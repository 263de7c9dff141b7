"""Reads the program's tables as DataFrames, by their stated types and never by the look of a value."""

import csv
import json
from pathlib import Path
from typing import Any

import pandas as pd

_WHOLE = {"TinyInt", "SmallInt", "Integer", "BigInt", "HugeInt"}
_SNAPSHOT_FIGURES = 3


def from_json(text: str) -> pd.DataFrame:
    table = json.loads(text)
    columns = {at: _column([row[at] for row in table["rows"]], kind) for at, kind in enumerate(table["types"])}
    frame = pd.DataFrame(columns)
    frame.columns = table["columns"]
    return frame


def of_results(text: str) -> pd.DataFrame:
    """Outside SQL, a column has only the type of its values, which says too little of these two."""
    rows = from_json(text)
    if "segment" in rows:
        rows["segment"] = rows["segment"].astype(object)
    if "stored_at" in rows:
        rows["stored_at"] = pd.to_datetime(rows["stored_at"].map(pd.Timestamp))
    return rows


def from_snapshot(path: Path) -> pd.DataFrame:
    """The labels come first. None of them is an empty text, so an empty field is a missing value."""
    with path.open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    frame = pd.DataFrame([[field or None for field in row] for row in rows], columns=header, dtype=object)
    return frame.astype(dict.fromkeys(header[-_SNAPSHOT_FIGURES:], "float64"))


def _column(values: list[Any], kind: str | None) -> "pd.Series[Any]":
    has_gaps = any(value is None for value in values)
    try:
        match kind:
            case "Boolean":
                return pd.Series(values, dtype="boolean" if has_gaps else "bool")
            case "Double" | "Float" | "Decimal" | None:
                return pd.Series([float("nan" if value is None else value) for value in values], dtype="float64")
            case str() if kind.removeprefix("Unsigned") in _WHOLE and _fit_64_bits(values):
                return pd.Series(values, dtype="Int64" if has_gaps else "int64")
            case str() if kind == "Date" or kind.startswith("Timestamp"):
                times = pd.Series([pd.Timestamp(value) for value in values], dtype=object)
                return pd.to_datetime(times, utc=kind == "TimestampTz")
    except pd.errors.OutOfBoundsDatetime:
        pass  # Such as the year 9999, in an older pandas. The column stays text.
    return pd.Series(values, dtype=object)


def _fit_64_bits(values: list[int | None]) -> bool:
    return all(value is None or -(2**63) <= value < 2**63 for value in values)
