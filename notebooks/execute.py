"""Execute the notebooks, and store them with their outputs in notebooks/out, or with --in-place where they are."""

import os
import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from traitlets.config import Config


def _is_worth_keeping(output: dict[str, Any]) -> bool:
    return output.get("name") != "stderr" and any(output.get("data", {"stream": True}).values())


def main() -> None:
    here = Path(__file__).resolve().parent
    out = here if "--in-place" in sys.argv else here / "out"
    out.mkdir(exist_ok=True)
    for path in sorted(here.glob("*.ipynb")):
        notebook = nbformat.read(path, as_version=4)  # type: ignore[no-untyped-call]
        outcome = "executed"
        try:
            with tempfile.TemporaryDirectory() as private:
                sockets = {"transport": "ipc", "ip": f"{private}/kernel"} if os.name == "posix" else {}
                resources = {"metadata": {"path": str(here)}}
                NotebookClient(
                    notebook,
                    timeout=900,
                    record_timing=False,
                    resources=resources,
                    config=Config(KernelManager=sockets),
                ).execute()
        except CellExecutionError as error:
            # A user's own run need not hold every kind of experiment; the tour must.
            if error.ename != "MissingResultError" or not os.environ.get("BEACONRY_RESULTS"):
                sys.exit(f"{path.name}: {error}")
            outcome = f"stopped early: {error.evalue}"
        if out == here:  # a warning names a temporary file, and the results show it again
            for cell in notebook.cells:
                cell.get("outputs", [])[:] = [o for o in cell.get("outputs", []) if _is_worth_keeping(o)]
        nbformat.write(notebook, out / path.name)  # type: ignore[no-untyped-call]
        print(f"{os.path.relpath(out / path.name)}: {outcome}")


if __name__ == "__main__":
    main()
