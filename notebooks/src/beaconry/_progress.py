"""A bar in a notebook, and a line on a terminal. Both vanish at the end."""

import re
import sys
from html import escape
from typing import Any, Self

_STAGE = re.compile(r"\w+: (?:\d+ to do|(\d+) of (\d+)\b.*)")


def _in_notebook() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel")


class Progress:
    """Shows the program's lines of progress."""

    def __init__(self) -> None:
        self._handle: Any = None
        if _in_notebook():
            self._handle = sys.modules["IPython"].display.display({"text/plain": ""}, raw=True, display_id=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.show("")

    def takes(self, line: str) -> bool:
        """Show a line if it tells of progress, and report whether it does."""
        stage = _STAGE.fullmatch(line.strip())
        if stage:
            self.show(stage[0], f' value="{stage[1]}" max="{stage[2]}"' if stage[1] else "")
        return stage is not None

    def show(self, text: str, share: str = "") -> None:
        if self._handle is not None:
            bar = f"<progress{share}></progress> {escape(text)}" if text else ""
            self._handle.update({"text/plain": text, "text/html": bar}, raw=True)
        elif sys.stderr is not None and sys.stderr.isatty():
            print(f"\r\x1b[K{text}", end="", file=sys.stderr, flush=True)
