"""Fitted chains and calibrated radios."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from beaconry._display import Answer, as_html, as_text
from beaconry._files import StrPath, read_json


@dataclass(frozen=True, kw_only=True, repr=False)
class Fitted:
    """What a chain and a radio share. A fit fills ``tables``, such as ``fit_heldout``, and ``answers``."""

    text: str = ""  # of the file, which is what a run plays
    tables: dict[str, pd.DataFrame] = field(default_factory=dict, compare=False)
    answers: list[Answer] = field(default_factory=list, compare=False)

    def save(self, path: StrPath) -> None:
        """Write the file that a pipeline can name."""
        Path(path).write_text(self.text, encoding="utf-8")

    def _overview(self) -> pd.DataFrame:
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"{as_text(self.answers)}\n{self._overview().to_string(index=False)}".strip()

    def _repr_html_(self) -> str:
        return as_html(self.answers) + self._overview().to_html(index=False, float_format="{:.4g}".format)


@dataclass(frozen=True, repr=False)
class Model(Fitted):
    """A fitted reception model.

    ``p`` has the chance of a reception by ``class`` and ``history``, a binary number in which 1 is a reception and
    the newest bit is the lowest. ``tail`` replaces history 0 by the number of ``losses`` in a row; a class's last
    row holds from then on. ``meta`` has the rest of the file. These are for reading: a run plays the file as it is.
    """

    classes: pd.DataFrame
    p: pd.DataFrame
    tail: pd.DataFrame
    meta: dict[str, Any]

    def _overview(self) -> pd.DataFrame:
        return self.classes.select_dtypes("number").set_index(self.classes["class"]).reset_index()


@dataclass(frozen=True, repr=False)
class Radio(Fitted):
    """A calibrated radio. ``estimates`` has a row for each parameter, and ``meta`` the rest of the file."""

    estimates: pd.DataFrame
    meta: dict[str, Any]

    def _overview(self) -> pd.DataFrame:
        return self.estimates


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
        text=Path(path).read_text(encoding="utf-8"),
    )


def read_radio(path: StrPath) -> Radio:
    """Load the file of a calibrated radio."""
    meta = read_json(path, "radio")
    return Radio(pd.DataFrame(meta.pop("estimates", [])), meta, text=Path(path).read_text(encoding="utf-8"))
