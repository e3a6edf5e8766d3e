"""The report's answers, for a notebook or a terminal."""

import base64
import json
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path

_MOST_FIGURES = 3


@dataclass(frozen=True)
class Answer:
    """What the report says of one experiment or fit, with its main figure as SVG."""

    name: str
    text: str
    synthetic: bool
    svg: bytes
    caption: str

    @property
    def title(self) -> str:
        return self.name + " (synthetic data)" * self.synthetic


def read_answers(figures: Path) -> list[Answer]:
    """Load the answers that lie among a report's figures. There are none without a report."""
    if not (figures / "answers.json").is_file():
        return []
    return [
        Answer(
            a["name"],
            " ".join(a["sentences"]),
            a["synthetic"],
            (figures.parent / a["figure"]).read_bytes() if "figure" in a and i < _MOST_FIGURES else b"",
            a.get("caption", ""),
        )
        for i, a in enumerate(json.loads((figures / "answers.json").read_text(encoding="utf-8")))
    ]


def as_text(answers: Sequence[Answer]) -> str:
    return "\n".join(f"{a.title}: {a.text}" for a in answers)


def as_html(answers: Sequence[Answer], warnings: Sequence[str] = ()) -> str:
    parts = []
    for a in answers:
        parts.append(f"<p><b>{escape(a.title)}:</b> {escape(a.text)}</p>")
        if a.svg:
            source = "data:image/svg+xml;base64," + base64.b64encode(a.svg).decode()
            parts.append(f'<img src="{source}" alt="{escape(a.caption)}" style="max-width: 100%">')
            parts.append(f"<p><small>{escape(a.caption)}</small></p>")
    return "".join(parts + [f"<p><b>Warning:</b> {escape(warning)}</p>" for warning in warnings])
