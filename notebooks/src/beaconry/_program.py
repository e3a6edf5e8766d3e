"""The beaconry program."""

import os
import shutil
import signal
import subprocess
import sys
import sysconfig
import warnings
from collections.abc import Callable, Sequence

from beaconry._progress import Progress

# How long an interrupted program may take to store what it has finished, in seconds.
_PATIENCE = 20


class BeaconryError(RuntimeError):
    """The program is missing or has failed. The message is the program's own."""


def _find() -> str:
    """A notebook's kernel often lacks its own environment on PATH, so that comes first."""
    if named := os.environ.get("BEACONRY"):
        program = shutil.which(named)
    else:
        schemes = [sysconfig.get_default_scheme(), sysconfig.get_preferred_scheme("user")]
        folders = [*(sysconfig.get_path("scripts", scheme) for scheme in schemes), *os.get_exec_path()]
        program = shutil.which("beaconry", path=os.pathsep.join(folders))
    if program is None:
        raise BeaconryError("cannot find the beaconry program; put it on PATH, or set BEACONRY to its path")
    return program


def _stop(process: "subprocess.Popen[str]") -> None:
    process.send_signal(signal.SIGTERM if sys.platform == "win32" else signal.SIGINT)
    try:
        process.communicate(timeout=_PATIENCE)
    finally:
        process.kill()


def call(arguments: Sequence[str], reword: Callable[[str], str]) -> None:
    """Run the program, show its progress, and pass on its warnings and errors as ``reword`` puts them."""
    said = []
    with (
        Progress() as progress,
        # In a session of its own it gets one interrupt, from here, and not a second from the terminal.
        subprocess.Popen(
            [_find(), *arguments],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            env={**os.environ, "BEACONRY_PROGRESS": "250ms"},
            start_new_session=True,
        ) as process,
    ):
        try:
            progress.show(arguments[0])
            said = [line for line in process.stderr or () if not progress.takes(line)]
            process.wait()
        except BaseException:
            _stop(process)
            raise
    if process.returncode != 0:
        raise BeaconryError(reword("".join(said).strip()) or f"beaconry ended with status {process.returncode}")
    for line in said:
        if line.startswith("warning: "):
            warnings.warn(reword(line.removeprefix("warning: ").strip()), stacklevel=_caller())


def _caller() -> int:
    """Return the stack level of the first frame outside this package."""
    level = 1
    while sys._getframe(level).f_globals.get("__name__", "").startswith("beaconry."):
        level += 1
    return level
