"""Single stored files."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

StrPath = str | os.PathLike[str]

# The newest format of each kind of file that this package reads.
_VERSIONS = {"table": 1, "trace": 1, "log": 1, "model": 1, "manifest": 1}

# Without these, one null would turn a column of whole numbers into floats.
_NULLABLE = {pa.int64(): pd.Int64Dtype(), pa.int32(): pd.Int32Dtype(), pa.bool_(): pd.BooleanDtype()}


def _check_version(meta: dict[str, Any], path: StrPath) -> None:
    if meta.get("format_version", 0) > _VERSIONS.get(meta.get("kind", ""), 0):
        raise ValueError(f"{path} is in a newer format, from {meta.get('program')}; install that release's package")


def read_json(path: StrPath, kind: str) -> dict[str, Any]:
    try:
        content = json.loads(Path(path).read_text(encoding="utf-8"))
    except ValueError as error:
        raise ValueError(f"{path} is not a Beaconry {kind}: {error}") from error
    if not isinstance(content, dict) or content.get("kind") != kind:
        raise ValueError(f"{path} is not a Beaconry {kind}")
    _check_version(content, path)
    return content


def read(path: StrPath) -> pd.DataFrame:
    """Load a stored table, trace or log. The frame's ``attrs`` say how it was made."""
    with pq.ParquetFile(path) as file:
        meta = json.loads((file.metadata.metadata or {}).get(b"beaconry", b"{}"))
        _check_version(meta, path)
        frame: pd.DataFrame = file.read().to_pandas(types_mapper=_NULLABLE.get)
    meta.pop("detail", None)  # may hold a whole road network, which pandas would copy with every slice
    frame.attrs = meta
    return frame


@dataclass(frozen=True)
class Model:
    """A fitted reception model.

    ``p`` has the chance of a reception by ``class`` and ``history``, a binary number in which 1 is a reception and
    the newest bit is the lowest. ``tail`` replaces history 0 by the number of ``losses`` in a row; a class's last
    row holds from then on. ``meta`` has the rest of the file.
    """

    classes: pd.DataFrame
    p: pd.DataFrame
    tail: pd.DataFrame
    meta: dict[str, Any]


def read_model(path: StrPath) -> Model:
    """Load a model file."""
    meta = read_json(path, "model")
    classes = meta.pop("classes")
    p = [(c["name"], history, chance) for c in classes for history, chance in enumerate(c.pop("p"))]
    tail = [(c["name"], n, chance) for c in classes for n, chance in enumerate(c.pop("tail", []), meta["order"])]
    return Model(
        classes=pd.DataFrame(classes).rename(columns={"name": "class"}),
        p=pd.DataFrame(p, columns=["class", "history", "p"]).astype({"p": float}),
        tail=pd.DataFrame(tail, columns=["class", "losses", "p"]).astype({"p": float}),
        meta=meta,
    )
