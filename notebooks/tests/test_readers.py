"""Every stored file has the same values and types in pyarrow, pandas, Polars and DuckDB."""

import io
import json
import math

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from conftest import program

import beaconry


def stream(path):
    return program("show", path, "--format", "arrow")


def arrow_stream(path):
    return pa.ipc.open_stream(stream(path)).read_all()


def of_arrow(table):
    kinds = {pa.string(): str, pa.int64(): int, pa.float64(): float, pa.bool_(): bool}
    return {f.name: (kinds[f.type], table[f.name].to_pylist()) for f in table.schema}


def of_pandas(frame):
    kinds = {"O": str, "i": int, "f": float, "b": bool}
    return {n: (kinds[c.dtype.kind], [None if pd.isna(v) else v for v in c.tolist()]) for n, c in frame.items()}


def of_polars(frame):
    kinds = {pl.String: str, pl.Int64: int, pl.Float64: float, pl.Boolean: bool}
    return {c.name: (kinds[c.dtype], c.to_list()) for c in frame.get_columns()}


def of_duckdb(relation):
    kinds = {"VARCHAR": str, "BIGINT": int, "DOUBLE": float, "BOOLEAN": bool}
    rows = relation.fetchall()
    return {n: (kinds[str(relation.types[i])], [row[i] for row in rows]) for i, n in enumerate(relation.columns)}


# Each gives {column: (type, values)}.
READERS = {
    "pyarrow": lambda path: of_arrow(pq.read_table(path)),
    "pandas": lambda path: of_pandas(pd.read_parquet(path, dtype_backend="numpy_nullable")),
    "polars": lambda path: of_polars(pl.read_parquet(path)),
    "duckdb": lambda path: of_duckdb(duckdb.read_parquet(str(path))),
    "beaconry": lambda path: of_pandas(beaconry.read(path)),
    "pyarrow stream": lambda path: of_arrow(arrow_stream(path)),
    "pandas stream": lambda path: of_pandas(arrow_stream(path).to_pandas(types_mapper=nullable)),
    "polars stream": lambda path: of_polars(pl.read_ipc_stream(io.BytesIO(stream(path)))),
    "duckdb stream": lambda path: of_duckdb(duckdb.from_arrow(arrow_stream(path))),
}


def nullable(kind):
    return {pa.int64(): pd.Int64Dtype(), pa.bool_(): pd.BooleanDtype()}.get(kind)


NAMED_TYPES = {
    str: "experiment trace channel protocol strategy scheme vehicle road source receiver sender class collector",
    int: "hop lane leader replications replication slot received lost track contact c order",
    bool: "dcc congested carry warning used recommended",
}


def promised_type(column):
    if column.endswith(("_s", "_m", "_mps", "_deg", "_lo", "_hi", "_fraction", "_ratio")):
        return float
    return next((kind for kind, names in NAMED_TYPES.items() if column in names.split()), None)


def test_the_tour_has_every_kind_of_table(tour):
    kinds = """age_distribution awareness_by_distance awareness_by_hop awareness_by_hop_by_replication awareness_by_pair
        awareness_summary channel_load comparison congestion_advice congestion_warnings delivery_by_distance
        fcw_reliability fit_links fit_orders fit_pir fit_summary flood_by_slot flood_summary forwarding_by_vehicle
        forwarding_summary hazard_by_time hazard_summary losses_by_distance trafficmap_by_age trafficmap_by_lane
        trafficmap_by_time trafficmap_size trafficmap_snapshot trafficmap_summary"""
    assert set(kinds.split()) <= set(tour.tables)


def test_all_readers_agree_with_the_program_on_every_stored_file(tour):
    paths = [path for folder in ("tables", "traces", "logs") for path in (tour.folder / folder).glob("*.parquet")]
    assert len(paths) == len(tour.tables) + 2
    for path in paths:
        rows = json.loads(program("show", path, "--format", "json"))
        reference = READERS["pyarrow"](path)
        assert list(reference) == list(rows[0]), path.name
        for column, (kind, values) in reference.items():
            assert values == [row[column] for row in rows], (path.name, column)
            if (path.stem, column) != ("delivery_by_distance", "received") and "_by_replication" not in path.stem:
                assert promised_type(column) in (None, kind), (path.name, column)
        for name, reader in READERS.items():
            got = reader(path)
            assert list(got) == list(reference), (path.name, name)
            for column in reference:
                assert got[column] == reference[column], (path.name, name, column)


@pytest.mark.parametrize("reader", READERS.values(), ids=READERS)
def test_worked_values(worked, reader):
    trace = reader(worked.folder / "traces" / "cars.parquet")
    columns = [trace[name][1] for name in ("time_s", "vehicle", "x_m", "lane", "length_m")]
    assert set(zip(*columns, strict=True)) == {
        (0, "Zoë", 0, 0, None),
        (0, "007", 50, None, None),
        (1, "Zoë", 20, 0, None),
        (1, "007", 70, None, None),
    }

    log = reader(worked.folder / "logs" / "fitted.parquet")
    assert log["received"] == (int, [4] * 1000 + [1])
    assert log["lost"] == (int, [1] * 1000 + [0])

    # A perfect link gives half a period, and nothing reaches the second hop.
    ages = reader(worked.folder / "tables" / "awareness_by_hop.parquet")
    assert ages["hop"] == (int, [1, 2, 1])
    assert math.isclose(ages["mean_age_s"][1][0], 0.05, rel_tol=1e-6)
    assert ages["mean_age_s"][1][1] is None
    assert ages["blackout_fraction"][1][:2] == [0, 1]
    assert ages["c"] == (int, [None, None, 3])
    assert ages["congested"] == (bool, [None, None, True])


def test_the_stream_carries_the_description(worked):
    path = worked.folder / "tables" / "awareness_by_hop.parquet"
    streamed = json.loads(arrow_stream(path).schema.metadata[b"beaconry"])
    assert streamed == json.loads(pq.read_metadata(path).metadata[b"beaconry"])
    assert streamed["format_version"] == 1
