"""The program's commands as functions."""

import atexit
import dataclasses
import functools
import hashlib
import os
import re
import shutil
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from beaconry._display import read_answers
from beaconry._files import StrPath, read
from beaconry._inputs import Inputs, is_synthetic
from beaconry._models import Fitted, Model, Radio, read_model, read_radio
from beaconry._pipeline import as_yaml
from beaconry._program import call
from beaconry._results import Results

_F = TypeVar("_F", bound=Fitted)


class _Default(str):
    """A default that can be told from the same text as an argument."""


_DEFAULT_OUT = _Default("out")


@functools.cache
def _scratch() -> Path:
    """Return a folder that lasts as long as this process."""
    folder = tempfile.mkdtemp(prefix="beaconry-")
    owner = os.getpid()  # a forked child must leave it alone
    atexit.register(lambda: shutil.rmtree(folder, ignore_errors=True) if os.getpid() == owner else None)
    return Path(folder)


def _text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _flags(options: Mapping[str, Any]) -> list[str]:
    flags = ["--si"]
    for name, value in options.items():
        if isinstance(value, dict):
            value = [f"{key}={_text(item)}" for key, item in value.items()]
        values = value if isinstance(value, list) else [value]
        flags += [f"--{name.replace('_', '-')}={_text(item)}" for item in values if item is not None]
    return flags


def run(
    pipeline: StrPath | Mapping[str, Any] = "pipeline.yaml", out: StrPath = _DEFAULT_OUT, **options: object
) -> Results:
    """Do the work that a pipeline still lacks. Options are the flags of ``beaconry run``, as in ``jobs=4``.

    The pipeline is a file, or a dict with the same keys. The results of a file go to ``out`` unless a folder is
    named. Those of a dict then go to a temporary folder, which lasts until Python ends.
    """
    if not isinstance(pipeline, Mapping):
        inputs, path = Inputs(Path(out)), os.fspath(pipeline)
    else:
        if out is _DEFAULT_OUT and options.get("executor") == "slurm":
            raise ValueError("Slurm's nodes cannot see a temporary folder; name a shared one with `out`")
        inputs = Inputs(_scratch() if out is _DEFAULT_OUT else Path(out) / ".beaconry" / "inputs")
        text = as_yaml(pipeline, inputs).encode()
        path = inputs.store(text, "pipeline", ".yaml")
        out = _scratch() / hashlib.sha256(text).hexdigest()[:12] if out is _DEFAULT_OUT else out

    def reword(message: str) -> str:  # a dict has no lines
        return re.sub(r"\bthe pipeline:\d+: ", "", inputs.reword(message))

    call(["run", *_flags(inputs.plain({"out": out, **options})), "--", path], reword)
    return Results(out)


def _fit(command: str, load: Callable[[Path], _F], logs: Any, output: StrPath | None, options: dict[str, Any]) -> _F:
    with tempfile.TemporaryDirectory(prefix="beaconry-") as name:
        folder = Path(name)
        inputs = Inputs(folder)
        paths = inputs.plain(pd.DataFrame(dict(logs)) if isinstance(logs, Mapping) else logs)
        defaults = {"output": folder / "fitted.json", "tables": folder / "tables", "report": folder / "report.html"}
        given = {"output": output, "synthetic": is_synthetic(logs) or None, **options}
        flags = inputs.plain(defaults | {key: value for key, value in given.items() if value is not None})
        call([command, *_flags(flags), "--", *([paths] if isinstance(paths, str) else paths)], inputs.reword)
        report = Path(flags["report"])
        return dataclasses.replace(
            load(Path(flags["output"])),
            tables={path.stem: read(path) for path in sorted(Path(flags["tables"]).glob("fit_*.parquet"))},
            answers=read_answers(report.with_name(f"{report.stem}-figures")),
        )


def fit(logs: Any, output: StrPath | None = None, **options: object) -> Model:
    """Fit a Markov chain to a log or a list of logs, each a frame or a path, and store it if ``output`` is given.

    Options are the flags of ``beaconry fit``, as in ``by="distance"`` or ``receiver_track=frame``.
    """
    return _fit("fit", read_model, logs, output, options)


def calibrate(logs: Any, output: StrPath | None = None, **options: object) -> Radio:
    """Estimate path loss, shadowing and fading. The arguments are like those of ``fit``."""
    return _fit("calibrate", read_radio, logs, output, options)
