"""A function for each of the program's commands."""

from __future__ import annotations

import os
import warnings
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import pandas as pd

from . import _tables
from ._errors import DpfairWarning, InputError
from ._options import AuditOptions, FilePath, GateOptions, SnapshotOptions, arguments, require_known
from ._results import AuditResult, CheckResult, GateResult
from ._run import Run, Source, path_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

_JSON = "--format=json"


def query(
    sql: str,
    /,
    *,
    ledger: FilePath | None = None,
    budget: float | None = None,
    budget_delta: float | None = None,
    database: FilePath | None = None,
    exact_labels: bool = False,
    **tables: Source,
) -> pd.DataFrame:
    """Runs SQL, and returns its last result. Each further keyword offers a DataFrame or a file as a table.

    With no table and no database, the sample is the table ``adult``. Only the fairness functions add noise.
    """
    budgeting = {"ledger": ledger, "budget": budget, "budget_delta": budget_delta}
    options = arguments({**budgeting, "database": database, "exact_labels": exact_labels})
    with Run() as run:
        offered = [run.table(name, source) for name, source in tables.items()]
        return _tables.from_json(run.call(["query", _JSON, *options, *offered, "-"], sql).output)


def gate(
    source: Source, criterion: str, *, epsilon: float, name: str | None = None, **options: Unpack[GateOptions]
) -> GateResult:
    """Judges one criterion, such as ``"sex ~ hired"``, by a ``rule``, or by a ``measure`` and a ``threshold``.

    A fail is a result, not an exception: call its ``require_pass()`` to stop a pipeline.
    ``name`` is what the ledger calls the source.
    """
    require_known("gate", options, GateOptions)
    with Run() as run:
        given = {"criterion": criterion, "epsilon": epsilon, **options}
        answer = run.call(["gate", _JSON, *_with_source(run, source, name, given)])

    verdict = answer.verdict()
    rows = _tables.of_results(answer.output)
    if rows.empty:
        # No segment was large enough to show, and all() of no rows would be true.
        rows = rows.reindex([0]).assign(criterion=criterion, verdict=verdict.kind, passed=False)
    result = GateResult(rows)
    result.overall_verdict, result.sentence = verdict.kind, verdict.text
    return result


def audit(
    source: Source,
    criteria: str | Sequence[str],
    *,
    epsilon: float,
    name: str | None = None,
    report: bool = True,
    **options: Unpack[AuditOptions],
) -> AuditResult:
    """Measures each criterion. The rows are the measures or, with ``groups=True``, each group's rate.

    The report's groups take a part of epsilon. With ``report=False``, all of it goes to the rows.
    ``name`` is what the report and the ledger call the source.
    """
    require_known("audit", options, AuditOptions)
    with Run() as run:
        page = run.folder / "report.html"
        given = {"criterion": criteria, "epsilon": epsilon, "report": page if report else None, **options}
        answer = run.call(["audit", _JSON, *_with_source(run, source, name, given)])
        result = AuditResult(_tables.of_results(answer.output))
        result.report_html = page.read_bytes().decode() if report else None
    return result


def check(
    policy: FilePath, source: Source | None = None, *, name: str | None = None, once: str | None = None
) -> CheckResult:
    """Runs a policy file's checks, on its own source or on the one that is given in its place.

    A fail is a result, not an exception: call its ``require_pass()`` to stop a pipeline.
    """
    with Run() as run:
        page = run.folder / "report.html"
        table = [] if source is None else [run.table(_name_of(source, name, once), source)]
        answer = run.call(["check", _JSON, *arguments({"report": page, "once": once}), *table, "--", path_of(policy)])
        result = CheckResult(_tables.of_results(answer.output))
        result.report_html = page.read_bytes().decode()

    verdict = answer.verdict()
    result.overall_verdict, result.sentence = verdict.kind, verdict.text
    for doubtful in result["check"][result["warning"]].unique():
        warnings.warn(f"the check {doubtful!r} is inconclusive, and is set to warn", DpfairWarning, stacklevel=2)
    return result


def snapshot(
    source: Source,
    columns: str | Sequence[str],
    *,
    epsilon: float,
    name: str | None = None,
    **options: Unpack[SnapshotOptions],
) -> pd.DataFrame:
    """Pays once for noisy counts of some columns. Give the result, whole, to another function with ``epsilon=0``."""
    require_known("snapshot", options, SnapshotOptions)
    with Run() as run:
        counts = run.folder / "snapshot.csv"
        given = {"column": columns, "epsilon": epsilon, "out": counts, **options}
        run.call(["snapshot", *_with_source(run, source, name, given)])
        return _tables.from_snapshot(counts)


def _with_source(run: Run, source: Source, name: str | None, options: Mapping[str, object]) -> list[str]:
    written = list(arguments(options))
    if name is None and not isinstance(source, pd.DataFrame):
        return [*written, "--", path_of(source)]

    name = _name_of(source, name, options.get("once"))
    return [*written, run.table(name, source), "--", name]


def _name_of(source: Source, name: str | None, once: object) -> str:
    if name is not None:
        return name
    if not isinstance(source, pd.DataFrame):
        return os.path.basename(os.path.abspath(path_of(source))).replace("=", " ")
    if once is not None:
        raise InputError(
            "once: a DataFrame has no path to tell it from another, which would get its stored result. "
            "Give each its own name, as in name='model_b'",
            "once",
        )
    return "frame"
