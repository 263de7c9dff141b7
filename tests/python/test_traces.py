"""No copy of the rows is left on disk, however a call ends."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import dpfair

SECRET = "a private value"

# The query says when it has read its table, and then runs until it is stopped.
ENDLESS = f"""
import sys, pandas, dpfair
source = sys.argv[1] if sys.argv[1:] else pandas.DataFrame({{"x": [{SECRET!r}]}})
dpfair.query("COPY (SELECT count(x) FROM t) TO 'started'; SELECT sum(hash(range)) FROM range(1e15::BIGINT)", t=source)
"""


def copies(folder):
    return [file for file in (folder / "tmp").rglob("*") if file.is_file() and SECRET.encode() in file.read_bytes()]


@pytest.fixture
def start(folder):
    """Gives Python's process and the program's id, once the program has read the rows."""
    started = []

    def start(*source):
        command = [sys.executable, "-c", "import signal; signal.signal(2, signal.default_int_handler)\n" + ENDLESS]
        python = subprocess.Popen([*command, *source], stderr=subprocess.PIPE, text=True, start_new_session=True)
        started.append(python)
        deadline = time.monotonic() + 60
        while not (folder / "started").exists():
            assert python.poll() is None and time.monotonic() < deadline
            time.sleep(0.02)
        return python, int(Path(f"/proc/{python.pid}/task/{python.pid}/children").read_text())

    yield start
    for python in started:
        if python.poll() is None:
            os.killpg(python.pid, signal.SIGKILL)
        python.wait()
        python.stderr.close()


def test_nothing_is_left_after_a_result_or_an_error(people, folder):
    descriptors = os.listdir("/proc/self/fd")
    dpfair.audit(people, "race ~ hired", epsilon=1)
    with pytest.raises(dpfair.InputError):
        dpfair.audit(people, "race ~ absent", epsilon=1)
    assert list(folder.rglob("*")) == [folder / "tmp"]
    assert os.listdir("/proc/self/fd") == descriptors


def test_a_frame_is_never_on_disk_so_killing_both_leaves_no_copy(start, folder):
    python, _ = start()
    assert copies(folder) == []
    os.killpg(python.pid, signal.SIGKILL)
    python.wait()
    assert copies(folder) == []


@pytest.mark.parametrize("ending", ["Ctrl-C", "a notebook's interrupt", "a killed program"])
def test_the_copy_of_a_file_is_removed(start, folder, ending):
    (folder / "people.json").write_text(f'[{{"x": "{SECRET}"}}]')
    python, program = start("people.json")
    assert copies(folder) != []

    if ending == "Ctrl-C":
        os.killpg(python.pid, signal.SIGINT)
    elif ending == "a killed program":
        os.kill(program, signal.SIGKILL)
    else:
        python.send_signal(signal.SIGINT)
    _, errors = python.communicate(timeout=60)
    assert ("killed by signal 9" if ending == "a killed program" else "KeyboardInterrupt") in errors
    assert list((folder / "tmp").iterdir()) == []
    assert not Path(f"/proc/{program}").exists()
