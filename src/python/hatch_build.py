"""Publishes the self-contained program into the wheel, and tags the wheel by what its binaries need."""

import platform
import re
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# It traces through LTTng, which a manylinux wheel may not need. The runtime does without it.
TRACER = "libcoreclrtraceptprovider.so"


class ProgramHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if platform.libc_ver()[0] != "glibc":
            raise RuntimeError("The wheel is for Linux with glibc. Elsewhere, install dpfair as a .NET tool.")

        self._folder = tempfile.TemporaryDirectory(prefix="dpfair-wheel-")
        work = Path(self._folder.name)
        program = work / "program"
        project = Path(self.root).parent / "DpUnfairnessSql.Cli"
        publish = ["dotnet", "publish", str(project), "--use-current-runtime", "--self-contained", "-o", str(program)]
        subprocess.run([*publish, "--artifacts-path", str(work / "build"), "--disable-build-servers"], check=True)
        for unused in [program / TRACER, *program.glob("*.xml"), *program.glob("*.pdb")]:
            unused.unlink()

        build_data["force_include"][str(program)] = "dpfair_program/bin"
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-manylinux_2_{newest_glibc(program)}_{platform.machine()}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._folder.cleanup()

        # An older hatchling leaves it for its owner alone to read.
        Path(artifact_path).chmod(0o644)


def newest_glibc(folder: Path) -> int:
    """The N of the newest GLIBC_2.N that a binary in the folder names."""
    contents = (file.read_bytes() for file in folder.rglob("*") if file.is_file())
    binaries = (content for content in contents if content.startswith(b"\x7fELF"))
    return max(int(minor) for binary in binaries for minor in re.findall(rb"\0GLIBC_2\.(\d+)", binary))
