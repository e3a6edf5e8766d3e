"""Run Beaconry, and load what it stores as pandas frames. Every metric comes from the stored tables."""

from beaconry._files import Model, read, read_model
from beaconry._plot import plot
from beaconry._program import BeaconryError, fit, run
from beaconry._results import MissingResultError, Results

__all__ = ["BeaconryError", "MissingResultError", "Model", "Results", "fit", "plot", "read", "read_model", "run"]
