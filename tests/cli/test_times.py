import csv
import io
import json

import numpy as np
import pytest


@pytest.fixture
def crust(tmp_path):
    path = tmp_path / "crust.csv"
    path.write_text("depth_km,vp,vs\n0,6,3\n30,6,3\n30,8,4\n")
    return path


def test_json_has_every_depth_at_every_distance(run, crust):
    options = "--phase S --depth 0,10 --distance 0:0.3:0.1,40 --flat --format json"
    status, out, err = run("times", crust, *options.split())
    rows = json.loads(out)
    assert (status, err) == (0, "")
    assert [row["distance_km"] for row in rows] == [0, 0.1, 0.2, 0.3, 40] * 2
    for row in rows:
        assert row["phase"] == "S"
        assert row["time_s"] == pytest.approx(np.hypot(row["depth_km"], row["distance_km"]) / 3)


def test_sp_as_csv_from_above_sea_level(run, crust):
    options = "--phase s-p --depth -1 --receiver-depth 2 --distance 4 --flat --format csv"
    (row,) = csv.DictReader(io.StringIO(run("times", crust, *options.split())[1]))
    assert row["phase"] == "S-P" and float(row["time_s"]) == pytest.approx(5 / 6)


def test_all_lists_every_ray(run, crust):
    _, out, _ = run("times", crust, "--depth", 10, "--distance", 200, "--flat", "--all")
    assert [line.split()[4] for line in out.splitlines()] == ["kind", "head", "direct", "reflected"]


@pytest.mark.parametrize("extra", [[], ["--all"]])
def test_no_arrival_is_null_with_a_reason(run, extra):
    status, out, err = run("times", "ak135", "--distance", "9000,15000", "--format", "json", *extra)
    assert status == 0 and "1 of 2" in err and "core phases" in err
    assert (json.loads(out)[-1]["time_s"], json.loads(out)[-1]["status"]) == (None, "core")
    assert run("times", "ak135", "--distance", 15000, *extra)[0] == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--distance 0:10", "start:end:step"),
        ("--distance 1,,2", "between commas"),
        ("--distance nan", "between commas"),
        ("--distance 10:0:1", "before its start"),
        ("--distance 0:10:0", "positive step"),
        ("--distance 0:10:1e-30", "larger steps"),
        ("--distance 0:9999:1 --depth 0:999:1", "over the limit"),
        ("--distance 5 --phase PKP", "core phases are out of scope"),
        ("--distance 5 --phase S-P --all", "Leave out --all"),
        ("--distance 5 --radius -1", "must be positive"),
        ("--distance 5 --reduce 0", "must be positive"),
    ],
)
def test_bad_input_is_one_message(run, crust, options, message):
    status, out, err = run("times", crust, *options.split())
    assert (status, out) == (2, "") and message in err and len(err.splitlines()) == 1


@pytest.mark.parametrize(
    "options", ["--depth 0,10 --reduce 8", "--depth 0:50:5", "--phase S-P --distance 0"]
)
def test_figure(run, crust, tmp_path, options):
    path = tmp_path / "times.svg"
    assert run("times", crust, "--distance", "0:200:20", "--figure", path, *options.split())[0] == 0
    assert "<svg" in path.read_text()
