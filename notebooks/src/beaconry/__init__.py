"""Fit channels, run experiments and plot their tables, with data frames in and out."""

from beaconry._commands import calibrate, fit, run
from beaconry._files import read
from beaconry._models import Model, Radio, read_model, read_radio
from beaconry._plot import plot
from beaconry._program import BeaconryError
from beaconry._results import MissingResultError, Results

__all__ = [
    "BeaconryError",
    "MissingResultError",
    "Model",
    "Radio",
    "Results",
    "calibrate",
    "fit",
    "plot",
    "read",
    "read_model",
    "read_radio",
    "run",
]
