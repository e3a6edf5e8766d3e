"""A dict as the text of a pipeline file."""

import json
from collections.abc import Mapping
from pathlib import Path
from types import FunctionType
from typing import Any

from beaconry._files import read_json
from beaconry._inputs import Inputs, is_frame, is_synthetic
from beaconry._models import Model, Radio
from beaconry._script import Script


def _trace(value: Any) -> Any:
    if not isinstance(value, Mapping):
        value = {"path": value}
    return {"synthetic": True, **value} if is_synthetic(value.get("path")) else value


def _marked(value: Any) -> Any:
    """Pass on the mark of synthetic frames under ``logs``, at any depth."""
    if not isinstance(value, Mapping):
        return value
    mark = {"synthetic": True} if is_synthetic(value.get("logs")) else {}
    return mark | {key: _marked(item) for key, item in value.items()}


def _channel(value: Any) -> Any:
    if is_frame(value):
        value = {"fit": {"logs": [value]}}
    if isinstance(value, Mapping):
        return _marked(value)
    if isinstance(value, Radio) or (not isinstance(value, Model) and _is_radio(value)):
        return {"dot11p": {"calibration": value}}
    return {"model": value}


def _is_radio(path: Any) -> bool:
    try:
        return bool(read_json(path, "radio"))
    except (OSError, ValueError, TypeError):
        return False  # the program says what is wrong with it


def _experiment(value: Any) -> Any:
    if not isinstance(value, Mapping) or not isinstance(value.get("with"), Mapping):
        return value
    script = Script()

    def named(item: Any) -> Any:
        if isinstance(item, list | tuple):
            return [named(each) for each in item]
        return script.add(item) if isinstance(item, FunctionType) else item

    sections = [section for section in ("with", "baseline") if isinstance(value.get(section), Mapping)]
    changed = {section: {key: named(item) for key, item in value[section].items()} for section in sections}
    if str(script):
        changed["with"]["script"] = f"{script}\n{changed['with'].get('script', '')}".strip()
    return {**value, **changed}


def as_yaml(pipeline: Mapping[str, Any], inputs: Inputs) -> str:
    """Return the pipeline in JSON, which is YAML too. Its numbers are SI, and its paths start in this folder."""
    whole = {"si": True, "folder": Path.cwd(), **pipeline}
    for section, expand in {"traces": _trace, "channels": _channel, "experiments": _experiment}.items():
        if isinstance(whole.get(section), Mapping):
            whole[section] = {name: expand(value) for name, value in whole[section].items()}
    return json.dumps(inputs.plain(whole), indent=1, ensure_ascii=False)
