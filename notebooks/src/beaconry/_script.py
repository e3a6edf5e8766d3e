"""Python functions as the text of a script."""

import dis
import inspect
import math
import textwrap
from collections.abc import Iterator
from types import CodeType, FunctionType
from typing import Any

import numpy as np


def _global_names(code: CodeType) -> Iterator[str]:
    yield from (i.argval for i in dis.get_instructions(code) if i.opname == "LOAD_GLOBAL")
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _global_names(constant)


def _literal(value: Any, name: str) -> str:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return f'float("{value}")'
    if value is None or isinstance(value, str | int | float):
        return repr(value)
    if isinstance(value, list | tuple | range | np.ndarray):
        return f"[{', '.join(_literal(item, name) for item in value)}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_literal(k, name)}: {_literal(v, name)}" for k, v in value.items()) + "}"
    raise TypeError(f"a script cannot use {name}; it takes numbers, texts, lists, dicts, functions and math")


class Script:
    """Gathers functions, with the constants and the other functions that they use, as those are now."""

    def __init__(self) -> None:
        self._parts: dict[str, str] = {}

    def __str__(self) -> str:
        return "\n".join(self._parts.values())

    def _define(self, name: str, text: str) -> bool:
        new = name not in self._parts
        if self._parts.setdefault(name, text) != text:
            raise ValueError(
                f"{name} stands for two different things in one script; rename one, or use two experiments"
            )
        return new

    def add(self, function: FunctionType) -> str:
        """Add a function, and return its name."""
        name = function.__name__
        try:
            source = textwrap.dedent(inspect.getsource(function))
        except OSError:
            source = ""
        if not source.startswith(f"def {name}"):
            raise TypeError(f"cannot read {name}; write a plain def in a cell or a file, or give text as `script`")
        if function.__defaults__ or function.__kwdefaults__:
            raise TypeError(f"{name} has default arguments, which a script cannot take along; use constants instead")
        if self._define(name, source):
            known = function.__globals__
            used = {n: known[n] for n in _global_names(function.__code__) if n in known}
        else:
            used = {}
        for other, value in {**used, **inspect.getclosurevars(function).nonlocals}.items():
            if value is function or (value is math and other == "math"):
                continue
            if isinstance(value, FunctionType):
                text = self.add(value)
            elif getattr(value, "__module__", None) == "math":
                text = f"math.{value.__name__}"
            else:
                text = _literal(value, other)
            if text != other:
                self._define(other, f"{other} = {text}\n")
        return name
