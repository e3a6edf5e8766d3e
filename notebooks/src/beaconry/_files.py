"""Single stored files."""

import json
import os
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

StrPath = str | os.PathLike[str]

# The newest format of each kind of file that this package reads.
_VERSIONS = {"table": 1, "trace": 1, "log": 2, "model": 1, "radio": 1, "manifest": 1}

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
