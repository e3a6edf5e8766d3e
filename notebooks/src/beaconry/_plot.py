"""Curves with their intervals."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd
import pyarrow as pa

from beaconry import _style

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis

_MARKERS = "os^Dv"
_DASHES = ["-", "--", "-."]
_MOST_MARKERS = 24


def _styles(columns: list[str], keys: list[Any]) -> list[int]:
    """Curves of one strategy share its colour, and differ in marker and dashes, unless there is no other strategy."""
    at = next((columns.index(c) for c in ("strategy", "scheme") if c in columns), None)
    names = [] if at is None else [str(key[at]) for key in keys]
    if not names or (len(names) > 1 and len(set(names)) == 1):
        return list(range(len(keys)))
    places, size = _style.places(names), len(_style.COLORS)
    repeats = [names[:i].count(name) for i, name in enumerate(names)]
    return [max(places[name], 0) + n * size if n else places[name] for name, n in zip(names, repeats, strict=True)]


def _look(style: int) -> dict[str, Any]:
    if style == _style.NEUTRAL:
        return {"color": "#111111", "linestyle": ":", "marker": _MARKERS[0]}
    turn, place = divmod(style, len(_style.COLORS))
    marker = _MARKERS[style % len(_MARKERS)]
    return {"color": _style.COLORS[place], "linestyle": _DASHES[turn % len(_DASHES)], "marker": marker}


def _label(column: str, value: Any) -> str:
    words, symbol, factor = _style.quantity(column)
    if isinstance(value, str):
        return f"class {value}" if column == "class" else value
    return f"{words}={value * factor:g}{' ' * symbol[0].isalpha()}{symbol}" if symbol else f"{column}={value}"


def _name_axis(axis: "Axis", column: str) -> None:
    """The data stay as they are stored. Only the ticks are written in the label's unit, such as vehicles/km."""
    axis.set_label_text(_style.heading(column))
    if (factor := _style.quantity(column)[2]) != 1:
        axis.set_major_formatter(lambda value, _: f"{value * factor:g}")


def plot(
    frame: pd.DataFrame, x: str, y: str, by: Sequence[str] = (), *, ax: "Axes | None" = None, log: bool = False
) -> "Axes":
    """Draw ``y`` over ``x`` with its stored interval, one curve for each combination of the columns ``by``.

    A strategy has the colour that it has in the report. Two rows of one curve at the same ``x`` are an error:
    nothing is averaged here.
    """
    import matplotlib.pyplot as plt  # slow to import, and most uses of the package draw nothing

    columns = [c for c in ([by] if isinstance(by, str) else by) if c != x]
    if not isinstance(frame, pd.DataFrame):
        frame = pa.table(frame).to_pandas()
    for column in (x, y, *columns):
        if column not in frame:
            alike = [c for c in frame.columns if str(c).startswith(column)] or list(frame.columns)
            raise KeyError(f"there is no column {column}; try one of: {', '.join(map(str, alike))}")
    if frame.dropna(subset=[x]).duplicated([*columns, x]).any():
        raise ValueError(f"several rows share one {x}; select fewer rows, or add what tells them apart to `by`")
    ax = ax or plt.subplots(layout="constrained")[1]
    groups: list[tuple[Any, pd.DataFrame]] = [((), frame)]
    if columns:
        groups = list(frame.groupby(columns, dropna=False, sort=False))
    numeric = pd.api.types.is_numeric_dtype(frame[x])
    for (key, rows), style in zip(groups, _styles(columns, [key for key, _ in groups]), strict=True):
        rows, look = rows.sort_values(x) if numeric else rows, _look(style)
        label = ", ".join(_label(c, v) for c, v in zip(columns, key, strict=True) if pd.notna(v)).replace("$", r"\$")
        if not label and len(groups) > 1:
            label = f"no {columns[0].replace('_', ' ')}"
        xs = rows[x].astype(float) if numeric else rows[x].astype("string").fillna("none")
        ys, *bounds = (rows[c].astype(float) for c in (y, f"{y}_lo", f"{y}_hi") if c in rows)
        if numeric:
            ax.plot(xs, ys, markersize=4, markevery=1 + len(rows) // _MOST_MARKERS, label=label, **look)
        else:
            ax.plot(xs, ys, label=label, linestyle="", color=look["color"], marker=look["marker"])
        if bounds and numeric:
            ax.fill_between(xs, bounds[0], bounds[1], color=look["color"], alpha=0.18, linewidth=0)
        elif bounds:
            ax.vlines(xs, bounds[0], bounds[1], color=look["color"])
    ax.grid(color="0.9")
    if pd.api.types.is_integer_dtype(frame[x]):
        ax.locator_params(axis="x", integer=True)
    if log and (frame[y] > 0).any():
        ax.set_yscale("log", nonpositive="mask")
    _name_axis(ax.xaxis, x)
    _name_axis(ax.yaxis, y)
    labels = ax.get_legend_handles_labels()[1]
    if labels and not any(
        a is not ax and a.get_legend() and a.get_legend_handles_labels()[1] == labels for a in ax.figure.axes
    ):
        ax.legend(fontsize="small")
    if frame.attrs.get("synthetic"):
        ax.set_title("synthetic data", loc="right", fontsize="small", color="0.45")
    return ax
