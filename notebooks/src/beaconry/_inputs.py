"""Python's values as the program reads them: frames and models become files, and the rest plain data."""

import datetime
import hashlib
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from beaconry._models import Fitted


def is_frame(value: object) -> bool:
    """Report whether a value is a table of pandas, Polars, Arrow or the like, and not one of their columns."""
    if isinstance(value, pd.DataFrame) or hasattr(value, "collect"):
        return True
    return hasattr(value, "schema") and hasattr(value, "__arrow_c_stream__")


def is_synthetic(value: object) -> bool:
    """Report whether a frame, or one in a list, is marked with ``attrs["synthetic"]``."""
    frames = value if isinstance(value, list | tuple) else [value]
    return any(isinstance(frame, pd.DataFrame) and frame.attrs.get("synthetic") for frame in frames)


def _column(column: Any) -> Any:
    kind = column.type
    if pa.types.is_dictionary(kind):
        return _column(pa.chunked_array([_decoded(chunk) for chunk in column.chunks] or [[]]))
    if pa.types.is_string_view(kind) or pa.types.is_large_string(kind):
        return column.cast(pa.string())
    return column


def _decoded(chunk: Any) -> Any:
    return _column(pa.chunked_array([chunk.dictionary])).combine_chunks().take(chunk.indices)


def _arrow(frame: Any) -> Any:
    if isinstance(frame, pd.DataFrame):
        named = [name for name in frame.index.names if name is not None and name not in frame.columns]
        frame = (frame.reset_index(named) if named else frame).rename(columns=str)
        mixed = [c for c in frame if pd.api.types.infer_dtype(frame[c]) in ("mixed", "mixed-integer")]
        frame = frame.astype(dict.fromkeys(mixed, "string"))
        table = pa.Table.from_pandas(frame, preserve_index=False)
    else:
        table = pa.table(frame.collect() if hasattr(frame, "collect") else frame)
    names, columns = table.column_names, [_column(column) for column in table.columns]
    for i, column in enumerate(columns):
        if pa.types.is_duration(column.type):  # Parquet would store a bare count of ticks
            columns[i] = pa.array(column.to_numpy() / np.timedelta64(1, "s"), from_pandas=True)
    return pa.table(columns, names)


class Inputs:
    """Stores frames and models in a folder, each under a name made from its content."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder.absolute()
        self._names: dict[str, str] = {}

    def store(self, content: bytes, kind: str, extension: str) -> str:
        path = self._folder / f"{kind}-{hashlib.sha256(content).hexdigest()[:12]}{extension}"
        self._folder.mkdir(parents=True, exist_ok=True)
        if not path.is_file() or path.stat().st_size != len(content):
            path.write_bytes(content)
        self._names[str(path)] = self._names[path.name] = f"the {kind}"
        return str(path)

    def reword(self, message: str) -> str:
        """Replace the names of the stored files, which the caller has never seen."""
        for name, words in self._names.items():
            message = message.replace(name, words)
        return message

    def plain(self, value: Any) -> Any:
        """Return a value made of what JSON has."""
        if is_frame(value):
            sink = pa.BufferOutputStream()
            pq.write_table(_arrow(value), sink)
            return self.store(sink.getvalue().to_pybytes(), "frame", ".parquet")
        if isinstance(value, Fitted):
            return self.store(value.text.encode(), type(value).__name__.lower(), ".json")
        if isinstance(value, datetime.timedelta | np.timedelta64):
            return f"{pd.Timedelta(value) / pd.Timedelta(seconds=1)}s"
        if isinstance(value, np.floating | float):  # to 15 digits, as a file has them: 0.1 * 3 is 0.3
            return float(f"{float(str(value)):.15g}")
        if isinstance(value, np.generic):
            return value.item()
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        if value is None or isinstance(value, str | int):
            return value
        if isinstance(value, Mapping):
            return {str(key): self.plain(item) for key, item in value.items()}
        if isinstance(value, pa.Array | pa.ChunkedArray):
            return self.plain(value.to_pylist())
        if isinstance(value, Iterable):
            return [self.plain(item) for item in (sorted(value) if isinstance(value, set | frozenset) else value)]
        raise TypeError(f"Beaconry cannot use {value!r}; give a number, a text, a list, a dict or a data frame")
