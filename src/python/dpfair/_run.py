"""One run of the program: what it is given, and what it says."""

import ctypes
import json
import logging
import os
import subprocess
import tempfile
import warnings
from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO, TypeAlias

import pandas as pd

import dpfair_program

from . import _parquet
from ._errors import BudgetError, DpfairError, DpfairWarning, InputError, NotPassedError
from ._options import FilePath

Source: TypeAlias = pd.DataFrame | FilePath

_BAD_INPUT, _BUDGET_SPENT = 2, 4
_VERDICTS = {"pass": 0, "quiet": 0, "fail": 1, "inconclusive": 3}
_SECONDS_TO_STOP = 3
_CLOSE_ON_EXEC = 1


@dataclass(frozen=True)
class Message:
    kind: str
    text: str
    argument: str | None = None
    column: str | None = None


@dataclass(frozen=True)
class Answer:
    output: str
    messages: list[Message]

    def verdict(self) -> Message:
        return next(message for message in self.messages if message.kind in _VERDICTS)


class Run(ExitStack):
    """Holds the frames and the temporary folder, which go when the block ends, whatever became of the program."""

    def __init__(self) -> None:
        super().__init__()
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="dpfair-")))
        self._frames: dict[int, str] = {}

    def table(self, name: str, source: Source) -> str:
        """The option that offers a source under a name. A frame is a file in memory, which has no name on any disk."""
        if not name or "=" in name:
            raise InputError(f"name: {name!r} cannot name a table, since it is empty or holds '='", "name")
        if not isinstance(source, pd.DataFrame):
            return f"--table={name}={path_of(source)}"

        file = self.enter_context(_file_in_memory())
        _parquet.write(source, file)
        file.flush()
        self._frames[file.fileno()] = name
        return f"--table={name}=/dev/fd/{file.fileno()}"

    def call(self, arguments: Iterable[str], standard_input: str = "") -> Answer:
        # The program's own copies of files go into our folder, so they are removed even if it is killed.
        environment = {**os.environ, "DPFAIR_CALLER": "python", "TMPDIR": str(self.folder)}
        pipe = subprocess.PIPE
        command = [dpfair_program.PATH, *arguments]
        with subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=pipe, env=environment, pass_fds=list(self._frames)
        ) as program:
            try:
                output, errors = program.communicate(standard_input.encode())
            finally:
                _stop(program)

        messages = [self._message(line) for line in errors.splitlines()]
        for message in messages:
            if message.kind == "warning":
                warnings.warn(message.text, DpfairWarning, stacklevel=3)
            elif message.kind == "note":
                logging.getLogger("dpfair").info("%s", message.text)

        has_verdict = any(_VERDICTS.get(message.kind) == program.returncode for message in messages)
        if program.returncode != 0 and not has_verdict:
            raise _failure(program.returncode, messages)
        return Answer(output.decode(), messages)

    def _message(self, line: bytes) -> Message:
        try:
            message = Message(**json.loads(line))
        except (ValueError, TypeError):
            # The runtime or the loader wrote it.
            return Message("other", line.decode(errors="replace"))

        text = message.text
        for descriptor, name in self._frames.items():
            text = text.replace(f"/dev/fd/{descriptor}:", f"{name}:")
        return replace(message, text=text)


def path_of(source: object) -> str:
    if not isinstance(source, (str, os.PathLike)):
        raise TypeError(f"expected a pandas DataFrame or a path, not {type(source).__name__}")

    # To the program, a dash alone is standard input.
    path = os.fsdecode(source)
    return "./-" if path == "-" else path


def _file_in_memory() -> BinaryIO:
    # conda's Python is built without os.memfd_create.
    descriptor = ctypes.CDLL(None, use_errno=True).memfd_create(b"dpfair", _CLOSE_ON_EXEC)
    if descriptor < 0:
        raise OSError(ctypes.get_errno(), f"cannot make a file in memory: {os.strerror(ctypes.get_errno())}")
    return open(descriptor, "wb")


def _stop(program: "subprocess.Popen[bytes]") -> None:
    program.terminate()
    try:
        program.wait(_SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        pass
    finally:
        program.kill()
        program.wait()


def _failure(code: int, messages: list[Message]) -> DpfairError:
    errors = [message for message in messages if message.kind == "error"]
    cause = "\n".join(error.text for error in errors)
    if not errors:
        ending = f"was killed by signal {-code}" if code < 0 else f"stopped with exit code {code}"
        said = "".join(f"\n{message.text}" for message in messages if message.kind == "other")
        return DpfairError(f"dpfair {ending}, and the call may have been charged{said}")
    if code == _BAD_INPUT:
        return InputError(cause, errors[0].argument, errors[0].column)
    if code == _BUDGET_SPENT:
        return BudgetError(cause)
    return NotPassedError(cause) if code in _VERDICTS.values() else DpfairError(cause)
