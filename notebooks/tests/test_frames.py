"""Frames, dicts and functions as arguments."""

import datetime
import math
import os
import signal
import threading
import time

import nbclient
import nbformat
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from conftest import NOTEBOOKS

import beaconry

# Of every five beacons the last is lost.
SEQ = np.array([i for i in range(2001) if i % 5 != 4])
LOG = pd.DataFrame({"time": SEQ / 10, "sender": "Zoë", "receiver": "007", "seq": SEQ})
CARS = pd.DataFrame(
    [(t, f"v{v}", 30.0 * v + 20 * t, 0.0) for t in range(12) for v in range(3)], columns=["time", "vehicle", "x", "y"]
)
PERFECT = {"markov": {"by": "hop", "classes": {1: [1]}}}
LIMIT = 2


def run(settings, trace=CARS, channel=PERFECT, **more):
    experiment = {"trace": "t", "channel": "c", "protocol": "piggyback", "with": settings, "warmup": 1, **more}
    return beaconry.run({"traces": {"t": trace}, "channels": {"c": channel}, "experiments": {"e": experiment}})


FORMS = {
    "pandas": lambda f: f,
    "index": lambda f: f.set_index("time"),
    "categories": lambda f: f.astype({c: "category" for c in ("sender", "vehicle") if c in f}),
    "durations": lambda f: f.assign(time=pd.to_timedelta(f["time"], unit="s")),
    "stamps": lambda f: f.assign(time=pd.Timestamp("2024-05-01", tz="UTC") + pd.to_timedelta(f["time"], unit="s")),
    "polars": pl.from_pandas,
    "polars categories": lambda f: pl.from_pandas(f).with_columns(pl.col(pl.String).cast(pl.Categorical)),
    "lazy": lambda f: pl.from_pandas(f).lazy(),
    "arrow": pa.table,
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_every_kind_of_frame_goes_in(form):
    model = beaconry.fit(form(LOG), order=0, tail="none")
    assert model.p["p"].tolist() == pytest.approx([0.8], abs=0.001)
    assert model.meta["period_s"] == pytest.approx(0.1)
    results = run({}, form(CARS))
    assert results.table("awareness_by_hop")["mean_age_s"][0] == pytest.approx(0.05, abs=1e-3)
    assert results.table("awareness_by_hop")["pair_time_s"][0] == pytest.approx(4 * 10, rel=0.02)


@pytest.mark.parametrize(
    "rates",
    [range(2, 7, 2), np.linspace(2, 6, 3), pd.Series([2, 4, 6]), ("2Hz", 4, 6.0), {"from": 2, "to": "6Hz", "step": 2}],
)
def test_numbers_are_si_and_sweep(rates):
    ages = run({"rate": rates, "jitter": datetime.timedelta(0)}, measure={"range": 40}).table("awareness_summary")
    assert ages["rate_hz"].tolist() == [2, 4, 6]
    assert ages["mean_age_s"].tolist() == pytest.approx([1 / 4, 1 / 8, 1 / 12], abs=1e-3)


def test_a_model_is_a_channel_and_keeps_the_mark_of_synthetic_data(tmp_path):
    log = LOG.copy()
    log.attrs["synthetic"] = True
    model = beaconry.fit([log], order=0, tail="none", max_gap=5)
    assert model.meta["parameters"]["max_gap"] == "5s"
    assert "fit_heldout" in model.tables
    model.save(tmp_path / "m.json")
    for channel in (model, tmp_path / "m.json", {"fit": {"logs": log, "order": 0}}):
        delivery = run({}, channel=channel, replications=10, measure={"range": 40}).table("delivery_by_distance")
        assert delivery["delivery_ratio"].tolist() == pytest.approx([0.8], abs=0.03)
        assert delivery.attrs["synthetic"]


def test_two_results_stay_apart_and_paths_start_here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    CARS.to_csv("my cars.csv", index=False)
    slow, fast = run({"rate": 1}, "my cars.csv"), run({"rate": 5}, "my cars.csv")
    assert [r.table("awareness_summary")["rate_hz"][0] for r in (slow, fast)] == [1, 5]
    assert [path.name for path in tmp_path.iterdir()] == ["my cars.csv"]
    assert (slow.save("kept").folder / "report.html").is_file()


def test_errors_name_no_hidden_file():
    with pytest.raises(beaconry.BeaconryError, match=r"^beaconry: rate: -1Hz is impossible"):
        run({"rate": -1})
    with pytest.raises(beaconry.BeaconryError, match=r"^beaconry: the frame\b"):
        beaconry.fit(pd.DataFrame({"a": [1], "b": [2]}))
    with pytest.raises(TypeError, match="cannot use"):
        run({"rate": object()})


def young(record):
    return record.periods <= math.floor(LIMIT)


def my_owl(records, me):
    old = sorted([r for r in records if not young(r)], key=lambda r: r.periods)
    return sorted([r for r in records if young(r)], key=lambda r: -r.periods) + old


def test_a_function_is_a_strategy_and_is_keyed_by_what_it_uses(monkeypatch):
    def ages():
        queue = {"platoon": {"vehicles": 8, "duration": 20}}
        results = run({"strategy": ["owl", my_owl], "alpha": 2}, queue, baseline={"strategy": my_owl})
        return results.table("awareness_summary").set_index("strategy")["mean_age_s"]

    same = ages()
    assert same["my_owl"] == same["owl"]
    monkeypatch.setitem(globals(), "LIMIT", 5)
    assert ages()["my_owl"] != same["owl"]


def test_a_mistake_in_a_function_names_its_line():
    def rule(records, me):
        return me.sped

    with pytest.raises(beaconry.BeaconryError, match=r"line 2 of the script, `return me.sped`"):
        run({"rate_rule": rule})
    with pytest.raises(TypeError, match="plain def"):
        run({"rate_rule": lambda records, me: 1})


def test_a_result_shows_its_answer_and_figure_and_names_stay_text():
    experiment = {"trace": "t", "channel": "c", "protocol": "piggyback", "with": {"strategy": ["single-hop", "owl"]}}
    name = "<script> 😀 #1: a"
    results = beaconry.run({"traces": {"t": CARS}, "channels": {"c": PERFECT}, "experiments": {name: experiment}})
    assert results.experiments() == [name]
    page = results._repr_html_()
    assert "owl has the lowest blackout fraction" in page
    assert "data:image/svg+xml" in page
    assert "<script" not in page


def test_a_strategy_keeps_its_colour_in_every_plot_and_in_the_report():
    results = run({"strategy": ["owl", "random", my_owl], "equipment": [0.9, 1]})
    summary = results.table("awareness_summary")

    def colours(rows):
        ax = beaconry.plot(rows, "equipment", "mean_age_s", "strategy")
        assert (ax.get_xlabel(), ax.get_ylabel()) == ("Equipment (%)", "Mean age (s)")
        assert ax.xaxis.get_major_formatter()(0.9, 0) == "90"
        return {line.get_label(): line.get_color() for line in ax.lines}

    whole = colours(summary)
    assert len(set(whole.values())) == 3
    svg = (results.folder / "figures" / "e-awareness_summary.svg").read_text().lower()
    for name, colour in whole.items():
        assert colours(summary[summary["strategy"] == name]) == {name: colour}
        assert colour in svg


def test_an_interrupt_stops_the_program(tmp_path):
    long = {"trace": "t", "channel": "c", "protocol": "piggyback", "replications": 100_000}
    pipeline = {
        "traces": {"t": {"platoon": {"duration": 3600}}},
        "channels": {"c": PERFECT},
        "experiments": {"e": long},
    }

    def interrupt():
        while not (tmp_path / ".beaconry" / "lock").exists():
            time.sleep(0.05)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        beaconry.run(pipeline, tmp_path)
    long["replications"] = 1
    assert beaconry.run(pipeline, tmp_path).experiments() == ["e"]  # the folder is no longer locked


def test_a_notebook_shows_progress(tmp_path):

    cell = nbformat.v4.new_code_cell(f"import beaconry; beaconry.run('tour.yaml', {str(tmp_path)!r}, no_report=True)")
    shown = []

    class Client(nbclient.NotebookClient):
        def process_message(self, message, *rest):
            shown.append(message["content"].get("data", {}).get("text/html", ""))
            return super().process_message(message, *rest)

    Client(nbformat.v4.new_notebook(cells=[cell]), resources={"metadata": {"path": str(NOTEBOOKS)}}).execute()
    assert any(html.startswith('<progress value="') for html in shown)


def test_a_duration_keeps_its_unit():
    with pytest.raises(beaconry.BeaconryError, match="is not a frequency"):
        run({"rate": datetime.timedelta(milliseconds=100)})


def two_hertz(records, me):
    return 2


def test_plot_takes_polars_and_names_a_setting_that_is_left_out():
    summary = run({"rate_rule": [None, two_hertz]}).table("forwarding_summary")
    ax = beaconry.plot(pl.from_pandas(summary), "rate_hz", "beacon_rate_hz", "rate_rule")
    assert [line.get_label() for line in ax.lines] == ["no rate rule", "two_hertz"]
    assert list(beaconry.plot(summary, "rate_rule", "beacon_rate_hz").lines[0].get_ydata()) == pytest.approx([10, 2])
    with pytest.raises(KeyError, match="rate_hz"):
        beaconry.plot(summary, "rate", "beacon_rate_hz")
