"""Print as JSON all that the package beaconry loads from a results folder."""

import json
import sys
from pathlib import Path

import beaconry


def content(frame):
    return {"attrs": frame.attrs, "columns": {c: [str(frame[c].dtype), frame[c].to_csv()] for c in frame}}


folder = Path(sys.argv[1])
results = beaconry.Results(folder)
loaded = {"manifest": results.manifest, **{name: content(results.table(name).head(50)) for name in results.tables}}
for path in [*folder.glob("traces/*.parquet"), *folder.glob("logs/*.parquet")]:
    loaded[str(path)] = content(beaconry.read(path))
for path in folder.glob("models/*.json"):
    model = beaconry.read_model(path)
    loaded[str(path)] = [model.meta, content(model.classes), content(model.p), content(model.tail)]
json.dump(loaded, sys.stdout)
