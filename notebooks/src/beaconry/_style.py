"""The report's words and colours. style.json is generated from the report's own code."""

import json
import zlib
from collections.abc import Iterable
from importlib.resources import files

_STYLE = json.loads(files("beaconry").joinpath("style.json").read_text(encoding="utf-8"))
COLORS: list[str] = _STYLE["colors"]
NEUTRAL = -1  # an ideal bound


def quantity(column: str) -> tuple[str, str, float]:
    """Split a column's name into words and a unit. A value times the factor is in that unit."""
    if column == "equipment":
        return column, "%", 100
    ending, symbol, factor = next((unit for unit in _STYLE["units"] if column.endswith(unit[0])), ("", "", 1))
    words = column.removesuffix(ending).removeprefix("trace_").removeprefix("channel_")
    return words.replace("_", " "), symbol, factor


def heading(column: str) -> str:
    """Return an axis's label."""
    words, symbol, _ = quantity(column)
    known: str | None = _STYLE["labels"].get(column)
    if known and column.startswith("from_"):
        return f"{known}, at the start of each bin"
    symbol = "vehicles" * symbol.startswith("/") + symbol
    return known or words[:1].upper() + words[1:] + (f" ({symbol})" if symbol else "")


def places(names: Iterable[str]) -> dict[str, int]:
    """Return the place in COLORS of each strategy, as the report chooses it."""
    names = sorted(set(names))
    chosen = {name: _STYLE["styles"][name] for name in names if name in _STYLE["styles"]}
    own = _STYLE["own_styles"]
    for name in names:
        if name not in chosen:
            first = len(COLORS) - own + zlib.crc32(name.encode()) % own
            candidates = [(first - i) % len(COLORS) for i in range(len(COLORS))]
            chosen[name] = next((place for place in candidates if place not in chosen.values()), first)
    return chosen
