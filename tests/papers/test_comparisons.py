import math
from pathlib import Path

import numpy as np
import pytest

from wadati.errors import InputError
from wadati.papers import compare
from wadati.papers.catalogue import PAPERS, chosen
from wadati.papers.comparison import STATUSES, Recorder
from wadati.papers.report import shown


@pytest.fixture(scope="module")
def items():
    found = compare()
    by_name = {item.item: item for item in found}
    assert len(by_name) == len(found)
    return by_name


def test_every_item_is_complete_and_its_status_follows_from_its_numbers(items):
    assert len(items) >= 100 and {item.paper for item in items.values()} == set(PAPERS)
    for item in items.values():
        assert math.isfinite(item.printed) and math.isfinite(item.computed) and item.basis
        if item.tolerance is not None:
            outside = abs(item.printed - item.computed) > item.tolerance + 1e-9
            assert outside == (item.status == "differs"), item
            assert not outside or shown(item)[0] != shown(item)[1]
        if item.status == "agrees-as-read":
            assert item.note.startswith(("Reads", "Restores")), item


# Values from independent quadrature and linear algebra, each good to its last digit.
@pytest.mark.parametrize(
    ("name", "value", "status"),
    [
        ("Gifu–Nagoya: radius", "37.2", "agrees"),
        ("Gifu–Takayama: radius", "44.7", "differs"),
        ("Depth in Figure 5", "33.3", "agrees"),
        ("Depth from all sets (median)", "35.4", "agrees-as-read"),
        ("k from all sets (median)", "8.41", "agrees-as-read"),
        ("S speed, as repeated later", "3.32", "differs"),
        ("Kanto event 13 (Sekiyado): depth", "21.4", "differs"),
        ("Kanto event 14 (Yokohama): depth", "18.9", "differs"),
        ("Kanto event 15 (Lake Kawaguchi): depth", "15.2", "differs"),
        ("Equation 1: deepest point", "10.00", "agrees"),
        ("S time at 1300 km, focus at 0 km", "300.4", "differs"),
        ("Correction to J.B. at 20°", "-0.24", "agrees"),
        ("Smooth: deepest point at 20°", "387.2", "differs"),
        ("Smooth: speed at 28°", "10.58", "differs"),
        ("α that the table implies, from 4° on", "14.46", "differs"),
        ("Upper mantle: deepest point at 26°", "472", "agrees"),
        ("Upper mantle: speed at 4°", "7.80", "differs"),
        ("Time on the upper branch at 10°38′", "157.7", "agrees"),
        ("Vertical reflection", "112.55", "agrees"),
        ("Jump at 400 km: triplication begins", "11.2", "agrees"),
        ("Jump at 500 km: triplication ends", "27.4", "agrees"),
        ("Depth where the printed residuals cross zero", "430.6", "agrees"),
        ("Table 7: deepest point at 1000 km", "105.1", "agrees-as-read"),
        ("Table 7: speed at 150 km", "7.37", "differs"),
        ("Table 9: σ at 20 km", "0.234", "agrees"),
        ("Table 9: μ at 20 km", "35.5", "agrees"),
    ],
)
def test_known_values(items, name, value, status):
    digit = 10.0 ** -len(value.partition(".")[2])
    assert items[name].computed == pytest.approx(float(value), abs=0.6 * digit)
    assert items[name].status == status


def test_the_manual_has_todays_counts(items):
    lines = (Path(__file__).parents[2] / "docs" / "papers.md").read_text("utf-8").splitlines()
    for paper in PAPERS:
        statuses = [item.status for item in items.values() if item.paper == paper]
        row = next(line for line in lines if line.startswith(f"| `{paper}`"))
        assert list(map(int, row.split("|")[3:6])) == list(map(statuses.count, STATUSES))


def test_table_3_differs_from_table_2_at_every_depth_far_out(items):
    far = [item.status for name, item in items.items() if name.startswith("S time beyond")]
    assert far == ["differs"] * 16


def test_amplitude_falls_with_a_jump_and_rises_without(items):
    jump, smooth = (item.computed for name, item in items.items() if "20° over that" in name)
    assert jump < 1 < smooth


def test_a_run_of_cells_agrees_only_if_every_legible_one_does():
    record, at = Recorder("paper"), ([1, 2, 3], " km")
    record.cells("damaged", at, [1, np.nan, 3], [1.1, 9, 3], "s", 0.1)
    record.cells("corrected", at, [1, 2, 3], [1, 2, 3], "s", 0.1, read="Reads 7 as 1.")
    record.cells("one out", at, [1, 2, 30], [1, 2.2, 31], "s", [0.1, 0.1, 2], read="Reads 7 as 1.")
    record.cells("no ray", at, [1, 2, 3], [1, np.nan, 3], "s", 0.1)
    record.claim("claim", "below", 1, 1.5, "")
    assert [item.status for item in record.items] == ["agrees", "agrees-as-read", *["differs"] * 3]
    assert record.items[2].computed == 2.2 and "2 of 3 cells" in record.items[2].note


def test_names_of_papers():
    assert chosen("Honma") == ["honma-1941"] and chosen("wadati_1925") == ["wadati-1925"]
    for name in ("", "wad", "wadati-1926"):
        with pytest.raises(InputError, match="Choose one of"):
            chosen(name)
