"""The self-contained program. It stands apart from the module so that the command starts without loading pandas."""

import os
import signal
import sys

PATH = os.path.join(os.path.dirname(__file__), "bin", "dpfair")


def main() -> None:
    """Becomes the program, so that exit codes, signals and pipes are its own."""
    # Python ignores these, and the program would inherit that.
    for ignored in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored, signal.SIG_DFL)
    os.execv(PATH, [PATH, *sys.argv[1:]])
