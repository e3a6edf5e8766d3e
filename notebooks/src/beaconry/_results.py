"""A results folder."""

import shutil
from html import escape
from pathlib import Path
from typing import Any

import pandas as pd

from beaconry._display import as_html, as_text, read_answers
from beaconry._files import StrPath, read, read_json
from beaconry._models import Model, read_model


class MissingResultError(LookupError):
    """The results folder does not hold what was asked for."""


class Results:
    """The folder that ``beaconry run`` wrote."""

    def __init__(self, folder: StrPath) -> None:
        self.folder = Path(folder)
        if not (self.folder / "manifest.json").is_file():
            raise FileNotFoundError(f"{self.folder} has no manifest.json; name the folder that 'beaconry run' wrote")
        self.manifest = read_json(self.folder / "manifest.json", "manifest")

    def __repr__(self) -> str:
        lines = [f"Results of {self.manifest['name']}" + (", in part synthetic" * self.manifest.get("synthetic", 0))]
        lines += as_text(read_answers(self.folder / "figures")).splitlines()
        lines += [f"experiments: {', '.join(self.experiments())}", f"tables: {', '.join(self.tables)}"]
        lines += [f"warning: {warning}" for warning in self.manifest.get("warnings", [])]
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        answers = as_html(read_answers(self.folder / "figures"), self.manifest.get("warnings", []))
        return f"{answers}<p><small>Tables: {escape(', '.join(self.tables))}</small></p>"

    def save(self, folder: StrPath) -> "Results":
        """Copy the tables and the report into a new folder."""
        return Results(shutil.copytree(self.folder, folder))

    @property
    def tables(self) -> list[str]:
        """The names of the tables."""
        return list(self.manifest["tables"])

    def experiments(self, table: str | None = None) -> list[str]:
        """The names of all experiments, or of those that have rows in a table."""
        if table is None:
            return [e["name"] for e in self.manifest["experiments"]]
        return list(self.table(table)["experiment"].unique())

    def swept(self, experiment: str) -> list[str]:
        """The columns that tell an experiment's runs apart."""
        return list(self._named("experiment", self.manifest["experiments"], experiment)["swept"])

    def table(self, name: str, experiment: str | None = None) -> pd.DataFrame:
        """Load a table, or one experiment's rows of it."""
        if name not in self.tables:
            raise MissingResultError(f"{self.folder} has no table {name}; it has: {', '.join(self.tables)}")
        frame = read(self.folder / "tables" / f"{name}.parquet")
        if experiment is None:
            return frame
        listed = self._named("experiment", self.manifest["experiments"], experiment)
        frame = frame[frame["experiment"] == experiment].reset_index(drop=True)
        frame.attrs["synthetic"] = listed.get("synthetic", False)
        return frame

    def trace(self, name: str) -> pd.DataFrame:
        """Load a recorded trace as it was ingested. Generated roads are not stored."""
        return read(self._file("trace", name, "traces"))

    def log(self, channel: str) -> pd.DataFrame:
        """Load a channel's beacon log as it was ingested: a row for each run of receptions and the losses after it."""
        return read(self._file("channel", channel, "logs"))

    def model(self, channel: str) -> Model:
        """Load a channel's fitted model."""
        return read_model(self._file("channel", channel, "models"))

    def _named(self, role: str, entries: list[dict[str, Any]], name: str) -> dict[str, Any]:
        for entry in entries:
            if entry["name"] == name:
                return entry
        names = ", ".join(dict.fromkeys(entry["name"] for entry in entries))
        raise MissingResultError(f"{self.folder} has no {role} {name}; it has: {names}")

    def _file(self, role: str, name: str, folder: str) -> Path:
        parts = self.manifest[f"{role}s"]
        self._named(role, parts, name)
        files = {f for p in parts if p["name"] == name for f in p.get("files", []) if f.startswith(f"{folder}/")}
        if not files:
            raise MissingResultError(f"{role} {name} has no file in {self.folder / folder}")
        if len(files) > 1:
            raise MissingResultError(f"a sweep varies {role} {name}; read one of: {', '.join(sorted(files))}")
        return self.folder / str(files.pop())
