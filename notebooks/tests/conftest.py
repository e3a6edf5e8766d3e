import os
import subprocess
from pathlib import Path

import matplotlib
import pytest

import beaconry

NOTEBOOKS = Path(__file__).resolve().parents[1]
matplotlib.use("Agg")


def program(*arguments):
    command = [os.environ.get("BEACONRY", "beaconry"), *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True).stdout


@pytest.fixture(scope="session")
def tour():
    """The notebooks' own results, which hold every kind of table."""
    return beaconry.run(NOTEBOOKS / "tour.yaml", NOTEBOOKS / "out" / "tour")


@pytest.fixture(scope="session")
def worked(tmp_path_factory):
    """Results small enough to work out by hand."""
    folder = tmp_path_factory.mktemp("worked")
    (folder / "cars.csv").write_text(
        "time,vehicle,x,y,speed,lane\n0,Zoë,0,1.5,20,0\n0,007,50,1.5,20,\n1,Zoë,20,1.5,20,0\n1,007,70,1.5,20,\n",
        encoding="utf-8",
    )
    # Of every five beacons the last is lost.
    rows = [f"{i / 10:.1f},a,b,{i},1" for i in range(5001) if i % 5 != 4]
    (folder / "drive.csv").write_text("\n".join(["time,sender,receiver,seq,hop", *rows]) + "\n")
    (folder / "pipeline.yaml").write_text("""
traces:
  cars: {path: cars.csv}
  queue: {platoon: {vehicles: 3, mean_gap: 30m, duration: 11s}}
channels:
  fitted: {fit: {logs: [drive.csv], order: 1, by: hop}}
  perfect: {markov: {by: hop, classes: {1: [1]}}}
experiments:
  line: {trace: queue, channel: perfect, protocol: piggyback, with: {strategy: single-hop}, replications: 2, warmup: 1s}
  recorded: {trace: cars, channel: fitted, protocol: piggyback, with: {strategy: owl}}
""")
    return beaconry.run(folder / "pipeline.yaml", folder / "out")
