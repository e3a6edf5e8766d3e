"""Execute the notebooks, and store them with their outputs in notebooks/out."""

import os
import sys
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from traitlets.config import Config


def main() -> None:
    here = Path(__file__).resolve().parent
    out = here / "out"
    out.mkdir(exist_ok=True)
    for path in sorted(here.glob("*.ipynb")):
        notebook = nbformat.read(path, as_version=4)  # type: ignore[no-untyped-call]
        outcome = "executed"
        try:
            with tempfile.TemporaryDirectory() as private:
                sockets = {"transport": "ipc", "ip": f"{private}/kernel"} if os.name == "posix" else {}
                resources = {"metadata": {"path": str(here)}}
                NotebookClient(
                    notebook, timeout=900, resources=resources, config=Config(KernelManager=sockets)
                ).execute()
        except CellExecutionError as error:
            # A user's own run need not hold every kind of experiment; the tour must.
            if error.ename != "MissingResultError" or not os.environ.get("BEACONRY_RESULTS"):
                sys.exit(f"{path.name}: {error}")
            outcome = f"stopped early: {error.evalue}"
        nbformat.write(notebook, out / path.name)  # type: ignore[no-untyped-call]
        print(f"{os.path.relpath(out / path.name)}: {outcome}")


if __name__ == "__main__":
    main()
