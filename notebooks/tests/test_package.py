import json
import re
import runpy
import shutil

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from conftest import NOTEBOOKS

import beaconry


def test_results(worked):
    assert worked.experiments() == ["line", "recorded"]
    assert worked.table("awareness_by_hop", "line")["hop"].tolist() == [1, 2]
    assert worked.table("awareness_by_hop", "line").attrs["synthetic"]
    assert not worked.table("awareness_by_hop", "recorded").attrs["synthetic"]
    assert set(worked.trace("cars")["vehicle"]) == {"Zoë", "007"}
    assert worked.log("fitted")["lost"].sum() == 1000


def test_model(worked):
    # A loss is always followed by a reception, and three receptions in four are.
    assert worked.model("fitted").p["p"].tolist() == pytest.approx([1, 0.75], abs=0.005)


def test_fit_passes_options_on(worked, tmp_path):
    model = beaconry.fit(worked.folder.parent / "drive.csv", tmp_path / "m.json", order=0, tail="none", max_gap="5s")
    assert model.p["p"].tolist() == pytest.approx([0.8], abs=0.001)
    assert model.classes["slots"].tolist() == [5001]


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda r: r.table("flood_summary"), "it has: .*awareness_by_hop"),
        (lambda r: r.table("awareness_by_hop", "lien"), "it has: line, recorded"),
        (lambda r: r.trace("queue"), "has no file"),
        (lambda r: r.model("other"), "no channel other"),
    ],
)
def test_what_is_missing_is_named(worked, ask, message):
    with pytest.raises(beaconry.MissingResultError, match=message):
        ask(worked)


def test_the_programs_error_is_passed_on(tmp_path):
    (tmp_path / "p.yaml").write_text("sede: 1\n")
    with pytest.raises(beaconry.BeaconryError, match=r"p\.yaml:1"):
        beaconry.run(tmp_path / "p.yaml", tmp_path / "out")


def test_a_missing_program(monkeypatch, tmp_path):
    monkeypatch.setenv("BEACONRY", str(tmp_path / "nothing"))
    with pytest.raises(beaconry.BeaconryError, match="PATH"):
        beaconry.run()


def test_a_newer_format_is_refused(tmp_path):
    meta = {"beaconry": json.dumps({"kind": "table", "format_version": 2})}
    pq.write_table(pa.table({"x": [1]}, metadata=meta), tmp_path / "t.parquet")
    with pytest.raises(ValueError, match="newer format"):
        beaconry.read(tmp_path / "t.parquet")


def test_plot_draws_the_stored_values_and_averages_nothing(worked):
    ages = worked.table("awareness_by_hop")
    ax = beaconry.plot(ages, "hop", "blackout_fraction", ["strategy", "alpha"])
    assert [line.get_label() for line in ax.lines] == ["single-hop", "owl, alpha=3.0"]
    assert ax.lines[0].get_xydata().tolist() == [[1, 0], [2, 1]]
    with pytest.raises(ValueError, match="several rows"):
        beaconry.plot(ages, "hop", "blackout_fraction")


def test_notebooks_have_a_parameter_and_their_figures():
    paths = list(NOTEBOOKS.glob("*.ipynb"))
    assert len(paths) >= 4
    for path in paths:
        cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
        outputs = [output for cell in cells for output in cell.get("outputs", [])]
        assert sum("image/png" in output.get("data", {}) for output in outputs) >= 2, path.name
        assert not re.search(r"/tmp/|/home/|ipykernel_|Traceback", json.dumps(outputs)), path.name
        assert any("parameters" in cell["metadata"].get("tags", []) for cell in cells), path.name


def test_the_manuals_python(tmp_path, monkeypatch):
    root = NOTEBOOKS.parent
    shutil.copy(root / "pipeline.yaml", tmp_path)
    shutil.copytree(root / "traces", tmp_path / "traces")
    monkeypatch.chdir(tmp_path)
    page = (root / "docs" / "python.md").read_text(encoding="utf-8")
    (tmp_path / "page.py").write_text("".join(re.findall(r"(?ms)^```python\n(.*?)^```$", page)), encoding="utf-8")
    names = runpy.run_path("page.py")
    assert list(names["results"].table("awareness_summary")["strategy"]) == ["owl", "nearest_first"]
    assert set(names["ages"]["hop"]) == set(range(1, 16))
    assert (tmp_path / "ages.pdf").read_bytes().startswith(b"%PDF")
