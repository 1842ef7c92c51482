import csv
import json
import subprocess
import sys

import pytest

RECTANGLE = "station,x_km,y_km,sp_s\nA,0,0,2.2535\nB,40,0,3.8831\nC,40,30,4.5501\nD,0,30,3.2716\n"
KEYS = {"event", "status", "message", "warnings", "depth_km", "k_km_s", "rms_s", "n_stations"}


def strict(text):
    return json.loads(text, parse_constant=pytest.fail)


@pytest.fixture
def table(tmp_path):
    (tmp_path / "t.csv").write_text(RECTANGLE)
    return tmp_path / "t.csv"


def test_json_has_both_answers(run):
    status, out, err = run("locate", "--example", "gifu-1925", "--vp", 5.56, "--format", "json")
    (row,) = strict(out)
    assert (status, err) == (0, "")
    assert row.keys() >= KEYS | {"latitude", "longitude"}
    assert (row["latitude"], row["n_stations"]) == (pytest.approx(35.451, abs=5e-4), 7)
    assert row["construction"]["depth_km"] == pytest.approx(33.3, abs=0.05)
    assert 1 / row["vs_km_s"] - 1 / 5.56 == pytest.approx(1 / row["k_km_s"])
    assert len(row["residuals"]) == 7


def test_use_picks_the_stations(run):
    out = run(
        "locate", "--example", "gifu-1925", "--use", "Gifu, Tsu,Fukui,Iida", "--format", "json"
    )[1]
    assert strict(out)[0]["construction"]["stations"] == ["Gifu", "Tsu", "Fukui", "Iida"]


def test_the_table_and_the_figure(run, tmp_path):
    status, out, _ = run("locate", "--example", "gifu-1925", "--figure", tmp_path / "new" / "g.png")
    assert status == 0
    assert all(word in out for word in ("best fit", "construction", "Takayama", "95% ellipse"))
    assert (tmp_path / "new" / "g.png").read_bytes().startswith(b"\x89PNG")


def test_an_unsolved_event_exits_1_and_is_still_drawn(run, table, tmp_path):
    status, out, err = run("locate", table, "--format", "json", "--figure", tmp_path / "f.svg")
    (row,) = strict(out)
    assert (status, row["status"], row["x_km"], row["construction"]["x_km"]) == (
        1,
        "concyclic",
        None,
        None,
    )
    assert "one circle" in err
    assert (tmp_path / "f.svg").exists()
    (row,) = strict(run("locate", table, "--k", 8, "--format", "json")[1])
    assert (row["x_km"], row["y_km"], row["depth_km"]) == pytest.approx((12, 9, 10), abs=0.005)


def test_no_k_is_assumed(run, tmp_path):
    status, _, err = run("locate", "--example", "kanto-1925", "--figure", tmp_path / "f.png")
    assert status == 1
    assert "Give k (--k), or add a fourth station" in err
    _, out, _ = run(
        "locate", "--example", "kanto-1925", "--k", 8.26, "--event", "kanto-13", "--format", "csv"
    )
    (row,) = csv.DictReader(out.splitlines())
    assert float(row["construction_depth_km"]) == pytest.approx(21.4, abs=0.05)


def test_one_bad_event_does_not_stop_the_others(run, table, tmp_path):
    head, *rows = RECTANGLE.splitlines()
    table.write_text("\n".join([f"event,{head}", "bad,A,0,0,-1", *(f"good,{row}" for row in rows)]))
    status, out, err = run(
        "locate", table, "--k", 8, "--out", tmp_path / "o.json", "--figure", tmp_path / "m.pdf"
    )
    assert (status, out) == (0, "")
    assert [row["status"] for row in strict((tmp_path / "o.json").read_text())] == [
        "bad-input",
        "ok",
    ]
    assert "row 2" in err
    assert run("locate", table, "--event", "bad")[0] == 2


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["missing.csv"],
        ["--example", "nowhere"],
        ["TABLE", "--example", "gifu-1925"],
        ["TABLE", "--event", "nothing"],
        ["TABLE", "--k", "-1"],
        ["TABLE", "--k", "nan"],
        ["TABLE", "--confidence", "95"],
        ["TABLE", "--figure", "figure.doc"],
        ["TABLE", "--format", "geojson"],
        ["TABLE", "--model", "no-such-model"],
        ["TABLE", "--out", "TABLE"],
    ],
    ids=" ".join,
)
def test_bad_input_exits_2_with_a_message_only(run, table, arguments):
    status, out, err = run("locate", *(table if word == "TABLE" else word for word in arguments))
    assert (status, out) == (2, "")
    assert "error" in err.lower()
    assert table.read_text() == RECTANGLE


@pytest.mark.parametrize("arguments", [["--help"], ["locate", "--example", "gifu-1925"]])
def test_start_up_loads_no_heavy_library(arguments):
    heavy = ["matplotlib", "sympy", "obspy", "shapely", "scipy.optimize"]
    heavy += ["wadati.geometry.sketch"] * ("locate" in arguments)
    code = f"import sys, wadati.cli; wadati.cli.main({arguments}); "
    code += f"sys.exit([m for m in {heavy} if m in sys.modules] or 0)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
