"""Put the beaconry program into the wheel. GOOS and GOARCH choose its platform."""

import os
import platform
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The program is linked statically, so it needs no particular C library.
TAGS = {
    ("linux", "amd64"): "manylinux2014_x86_64.musllinux_1_1_x86_64",
    ("linux", "arm64"): "manylinux2014_aarch64.musllinux_1_1_aarch64",
    ("darwin", "amd64"): "macosx_12_0_x86_64",
    ("darwin", "arm64"): "macosx_12_0_arm64",
    ("windows", "amd64"): "win_amd64",
    ("windows", "arm64"): "win_arm64",
}


class ProgramHook(BuildHookInterface):  # type: ignore[type-arg]
    """Builds the program, unless BEACONRY_BUILT names a folder that holds it."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        machine = platform.machine().lower()
        system = os.environ.get("GOOS") or platform.system().lower()
        processor = os.environ.get("GOARCH") or {"x86_64": "amd64", "aarch64": "arm64"}.get(machine, machine)
        self.scratch = tempfile.TemporaryDirectory()
        name = "beaconry.exe" if system == "windows" else "beaconry"
        program = Path(os.environ.get("BEACONRY_BUILT") or self.scratch.name) / name
        if not program.is_file():
            flags = f"-s -w -X beaconry/internal/build.Version={self.release()}"
            command = ["go", "build", "-trimpath", "-buildvcs=false", "-ldflags", flags, "-o", str(program)]
            subprocess.run(
                [*command, "./cmd/beaconry"], cwd=self.root, env={**os.environ, "CGO_ENABLED": "0"}, check=True
            )
        build_data["shared_scripts"][str(program)] = name
        build_data["pure_python"] = False
        if (system, processor) in TAGS:
            build_data["tag"] = f"py3-none-{TAGS[system, processor]}"
        else:
            build_data["infer_tag"] = True

    def release(self) -> str:
        try:
            command = ["git", "describe", "--tags", "--always", "--dirty"]
            return subprocess.run(command, cwd=self.root, capture_output=True, text=True, check=True).stdout.strip()
        except (OSError, subprocess.CalledProcessError):
            return str(self.metadata.version)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
