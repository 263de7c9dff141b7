"""The keyword arguments, and how each is written on the command line."""

import datetime
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, TypedDict

import numpy as np
import pandas as pd
from pandas.api.types import is_list_like

from ._errors import InputError

FilePath = str | os.PathLike[str]
Value = str | bool | int | float | datetime.date | np.generic | None
Match = Value | Iterable[Value] | Mapping[str, Any]
"""A value, a list of values, ``{"from": 18, "below": 65}`` with either end, or ``{"not": match}``."""


class SharedOptions(TypedDict, total=False):
    labels: Mapping[str, Iterable[Value]]
    bins: Mapping[str, float | str | Iterable[float]]
    filter: Mapping[str, Match]
    person: str | Sequence[str]
    weight: str
    max_weight: float
    private_size: bool
    time_zone: str
    delta: float
    ledger: FilePath | None
    budget: float | None
    budget_delta: float | None
    database: FilePath
    max_cells: int
    exact_labels: bool
    null: str | Sequence[str]
    delimiter: str
    encoding: str
    decimal: str
    date_order: Literal["dmy", "mdy"]
    date_numbers: str
    header_line: int
    first_line: int
    last_line: int
    column_names: Sequence[str]
    pad_rows: bool
    no_quotes: bool
    sheet: str


class SnapshotOptions(SharedOptions, total=False):
    once: str | None


class MeasureOptions(SharedOptions, total=False):
    favorable: Match
    adverse: Match
    max_value: float
    truth: str
    truth_favorable: Match
    reference: Value | Mapping[str, Value]
    unknown: Match
    per: str | Sequence[str]
    min_people: int
    sampling: bool
    strict: bool
    confidence: float
    method: str
    k: int
    chunk_size: int
    timeout: float


class GateOptions(MeasureOptions, total=False):
    rule: str
    measure: str
    threshold: float
    once: str | None
    monitor: str
    alarm: Literal["doubt", "fail"]


class AuditOptions(MeasureOptions, total=False):
    measures: str | Sequence[str]
    groups: bool
    worst: int
    save_snapshot: FilePath


_FLAGS = {"bins": "--bin", "column_names": "--columns", "measures": "--measure"}


def require_known(function: str, options: Mapping[str, object], known: type) -> None:
    for keyword in options:
        if keyword not in known.__annotations__:
            raise TypeError(f"{function}() got an unexpected keyword argument {keyword!r}")


def arguments(options: Mapping[str, object]) -> Iterator[str]:
    """As in SQL, None stands for an argument that is not given."""
    for keyword, value in options.items():
        flag = _FLAGS.get(keyword, "--" + keyword.replace("_", "-"))
        if value is None:
            continue

        if keyword in _WRITERS or not isinstance(value, (bool, np.bool_)):
            try:
                texts = _WRITERS.get(keyword, _plain)(value)
            except ValueError as error:
                raise InputError(f"{keyword}: {error}", keyword) from None

            # After an equals sign, no text is taken for an option, but an empty one is not seen.
            for text in texts:
                yield from [f"{flag}={text}"] if text else [flag, text]
        elif value:
            yield flag
        elif keyword == "strict" and options.get("rule"):
            yield "--no-strict"
        elif keyword not in _SWITCHES:
            raise InputError(f"{keyword}: it takes a value, not False", keyword)


def text_of(value: object) -> str:
    """A value as a label. Python holds 1 and 1.0 equal, so they are one label."""
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, (float, np.floating)):
        return str(value).removesuffix(".0")
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)

    # The str() of a member of an enum of texts is its name, not the text that it equals.
    return str.__str__(value) if isinstance(value, str) else str(value)


def _items(value: Any) -> list[Any]:
    if isinstance(value, (Mapping, pd.DataFrame)):
        raise ValueError(f"it takes a value or a list, not a {type(value).__name__}")
    items = list(value) if is_list_like(value) else [value]
    if not items:
        raise ValueError("the list is empty")
    return items


def _entries(value: object) -> list[tuple[str, Any]]:
    if not isinstance(value, Mapping):
        raise ValueError("it takes a dict by column")
    return [(str(column), of_column) for column, of_column in value.items()]


def _plain(value: object) -> list[str]:
    return [text_of(item) for item in _items(value)]


def _quoted(value: Any) -> str:
    if is_list_like(value):
        raise ValueError(f"{value!r} is not a single value")
    return "NULL" if pd.isna(value) else '"' + text_of(value).replace('"', '""') + '"'


def _list(values: object) -> str:
    return ",".join(map(_quoted, _items(values)))


def _match(match: object) -> str:
    if not isinstance(match, Mapping):
        return _list(match)
    if set(match) == {"not"}:
        return "!" + _match(match["not"])
    if match and set(match) <= {"from", "below"}:
        return "..".join("" if match.get(end) is None else text_of(match[end]) for end in ("from", "below"))
    raise ValueError("a dict has the key 'not', or else 'from', 'below' or both")


def _bins(bins: object) -> str:
    texts = _plain(bins)
    is_one_edge = is_list_like(bins) and len(texts) == 1
    return ",".join(texts) + ("," if is_one_edge else "")


def _by_column(write: Callable[[Any], str]) -> Callable[[object], list[str]]:
    return lambda value: [f"{_quoted(column)}={write(own)}" for column, own in _entries(value)]


_SWITCHES = {"private_size", "exact_labels", "pad_rows", "no_quotes", "sampling", "strict", "groups"}

_WRITERS: dict[str, Callable[[object], list[str]]] = {
    **dict.fromkeys(["favorable", "adverse", "unknown", "truth_favorable"], lambda match: [_match(match)]),
    "filter": _by_column(_match),
    "labels": _by_column(_list),
    "bins": lambda bins: [f"{column}={_bins(own)}" for column, own in _entries(bins)],
    "reference": lambda group: _by_column(_quoted)(group) if isinstance(group, Mapping) else [_quoted(group)],
    "column_names": lambda names: [",".join(_plain(names))],
}
