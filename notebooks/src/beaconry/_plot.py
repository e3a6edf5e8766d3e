"""Curves with their intervals."""

from collections.abc import Iterable, Sequence
from itertools import cycle
from typing import TYPE_CHECKING, Any

import pandas as pd

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Okabe and Ito's colours, as in the report.
_COLORS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"]
_MARKERS = "os^Dv"
_MOST_MARKERS = 24


def plot(
    frame: pd.DataFrame, x: str, y: str, by: Sequence[str] = (), *, ax: "Axes | None" = None, log: bool = False
) -> "Axes":
    """Draw ``y`` over ``x`` with its stored interval, one curve for each combination of the columns ``by``.

    Two rows of one curve at the same ``x`` are an error: nothing is averaged here.
    """
    import matplotlib.pyplot as plt  # slow to import, and most uses of the package draw nothing

    columns = [c for c in ([by] if isinstance(by, str) else by) if c != x]
    if frame.dropna(subset=[x]).duplicated([*columns, x]).any():
        raise ValueError(f"several rows share one {x}; select fewer rows, or add what tells them apart to `by`")
    ax = ax or plt.subplots(layout="constrained")[1]
    groups: Iterable[tuple[Any, pd.DataFrame]] = [((), frame)]
    if columns:
        groups = frame.groupby(columns, dropna=False, sort=False)
    for (key, rows), color, marker in zip(groups, cycle(_COLORS), cycle(_MARKERS)):
        rows = rows.sort_values(x)
        label = ", ".join(
            v if isinstance(v, str) else f"{c}={v}" for c, v in zip(columns, key, strict=True) if pd.notna(v)
        )
        xs, every = rows[x].astype(float), 1 + len(rows) // _MOST_MARKERS
        ax.plot(xs, rows[y], color=color, marker=marker, markersize=4, markevery=every, label=label.replace("$", r"\$"))
        if f"{y}_lo" in rows:
            ax.fill_between(xs, rows[f"{y}_lo"], rows[f"{y}_hi"], color=color, alpha=0.18, linewidth=0)
    ax.set(xlabel=x, ylabel=y)
    ax.grid(color="0.9")
    if pd.api.types.is_integer_dtype(frame[x]):
        ax.locator_params(axis="x", integer=True)
    if log and (frame[y] > 0).any():
        ax.set_yscale("log")
    labels = ax.get_legend_handles_labels()[1]
    if labels and not any(
        a is not ax and a.get_legend() and a.get_legend_handles_labels()[1] == labels for a in ax.figure.axes
    ):
        ax.legend(fontsize="small")
    if frame.attrs.get("synthetic"):
        ax.set_title("synthetic data", loc="right", fontsize="small", color="0.45")
    return ax
