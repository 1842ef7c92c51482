"""The papers' tables and comparisons behave the same after they are pickled or copied."""

import copy
import pickle

import pytest

from wadati.papers import compare, load_table


@pytest.mark.parametrize(
    "round_trip", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))], ids=["copy", "pickle"]
)
def test_tables_rows_and_comparisons_survive(round_trip):
    table = load_table("sagisaka-takehana-1935/table-2")
    copied = round_trip(table)
    assert list(copied.where(depth_km=(10, 100))) == list(table.where(depth_km=(10, 100)))
    assert (copied.units, copied.corrections) == (table.units, table.corrections)
    (row,) = round_trip(list(table.where(depth_km=40)))
    assert row._asdict() == {"depth_km": 40, "vp": 7.41, "vs": 4.36, "vp_vs": 1.7}
    items = compare("honma-1941")
    assert round_trip(items) == items
