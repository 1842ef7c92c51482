"""Small synthetic files, each standing for a kind that people bring, with their right answers.

Local times are straight rays at 6 and 3.5 km/s.
"""

import json
import math
import re
import shlex
from pathlib import Path

import pytest
from pyproj import Geod

FOLDER = Path(__file__).parents[1] / "cases"
CASES = json.loads((FOLDER / "cases.json").read_text())
WITHIN_KM = 0.15


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["folder"])
def test_the_answer_is_right_or_the_cause_is_named(case, run, monkeypatch):
    monkeypatch.chdir(FOLDER / case["folder"])
    _, out, err = run(*shlex.split(case["command"]), "--format", "json")
    right = case["right"]
    assert re.search(right.get("mentions", ""), err)
    if "depth_km" not in right:
        return
    rows = json.loads(out)
    assert len(rows) == right.get("events", 1)
    for row in rows:
        assert row["depth_km"] == pytest.approx(right["depth_km"], abs=WITHIN_KM)
        assert row["n_stations"] == right.get("stations", row["n_stations"])
        if "latitude" in right:
            ends = [place[key] for place in (row, right) for key in ("longitude", "latitude")]
            assert Geod(ellps="WGS84").inv(*ends)[2] < 1e3 * WITHIN_KM
        if "x_km" in right:
            assert math.dist(*((p["x_km"], p["y_km"]) for p in (row, right))) < WITHIN_KM


def test_a_doubt_about_depth_shows_among_many_events(run, tmp_path):
    header, *rows = (FOLDER / "two-depths-fit/readings.csv").read_text().splitlines()
    lines = [f"event,{header}", *(f"e{event},{row}" for event in range(21) for row in rows)]
    (tmp_path / "many.csv").write_text("\n".join(lines))
    err = run("locate", tmp_path / "many.csv", "--model", "iasp91")[2]
    assert re.search(r"e0: Depth is in doubt.* Likewise 20 more\.", err)
