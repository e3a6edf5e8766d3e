"""The beaconry program."""

import os
import shutil
import subprocess
import warnings
from collections.abc import Iterable

from beaconry._files import Model, StrPath, read_model
from beaconry._results import Results


class BeaconryError(RuntimeError):
    """The program is missing or has failed. The message is the program's own."""


def _call(command: str, paths: Iterable[StrPath], options: dict[str, object]) -> None:
    program = shutil.which(os.environ.get("BEACONRY") or "beaconry")
    if program is None:
        raise BeaconryError("cannot find the beaconry program; put it on PATH, or set BEACONRY to its path")
    texts = {name: str(v).lower() if isinstance(v, bool) else v for name, v in options.items() if v is not None}
    flags = [f"--{name.replace('_', '-')}={text}" for name, text in texts.items()]
    arguments = [program, command, *flags, "--", *(os.fspath(path) for path in paths)]
    done = subprocess.run(arguments, capture_output=True, encoding="utf-8", errors="replace", check=False)
    if done.returncode != 0:
        raise BeaconryError(done.stderr.strip() or f"beaconry ended with status {done.returncode}")
    for line in done.stderr.splitlines():
        if line.startswith("warning: "):
            warnings.warn(line.removeprefix("warning: "), stacklevel=3)


def run(pipeline: StrPath = "pipeline.yaml", out: StrPath = "out", **options: object) -> Results:
    """Do the work that a pipeline file still lacks. Options are the flags of ``beaconry run``, as in ``jobs=4``."""
    _call("run", [pipeline], {"out": os.fspath(out), **options})
    return Results(out)


def fit(logs: StrPath | Iterable[StrPath], output: StrPath, **options: object) -> Model:
    """Fit a model to logs and store it. Options are the flags of ``beaconry fit``, as in ``by="hop"``."""
    _call("fit", [logs] if isinstance(logs, str | os.PathLike) else logs, {"output": os.fspath(output), **options})
    return read_model(output)
