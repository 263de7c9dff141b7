"""Differentially private fairness audits of pandas DataFrames and files.

Each function runs the ``dpfair`` program, which does all of the counting, the noise and the accounting.
"""

from importlib.metadata import version

from ._commands import audit, check, gate, query, snapshot
from ._errors import BudgetError, DpfairError, DpfairWarning, InputError, NotPassedError
from ._results import AuditResult, CheckResult, GateResult

__version__ = version("dpfair")

__all__ = [
    "AuditResult",
    "BudgetError",
    "CheckResult",
    "DpfairError",
    "DpfairWarning",
    "GateResult",
    "InputError",
    "NotPassedError",
    "audit",
    "check",
    "gate",
    "query",
    "snapshot",
]
