"""Files that could be misread in silence, or crash the command."""

import json
import os
import subprocess
import sys

import pytest

STATIONS = """station,latitude,longitude,elevation_m
Aö,42.85,13.22,900
B,42.62,13.36,1200
C,42.76,12.94,600
D,43.01,13.10,750
E,42.88,13.56,400
"""
TIMES = {"Aö": (2.2, 3.8), "B": (4.55, 7.86), "C": (4.22, 7.29), "D": (4.49, 7.75), "E": (5.5, 9.5)}
PICKS = [(name, *pick) for name, pair in TIMES.items() for pick in zip("PS", pair, strict=True)]
PHA = "# 2016 10 14 00 00 09.0 42.8 13.2 5.4 0 0 0 0 1\n" + "".join(
    f"{name} {time} 1 {phase}\n" for name, phase, time in PICKS
)


def picks(header="event,station,phase,time", events=(0,), clock=lambda name, time: time):
    rows = (
        f"{event},{name},{phase},{clock(name, time + 100 * event)}"
        for event in events
        for name, phase, time in PICKS
    )
    return "\n".join([header, *rows])


@pytest.fixture
def locate(run, tmp_path):
    def call(text, *options, stations=STATIONS):
        (tmp_path / "p").write_text(text, encoding="utf-8")
        (tmp_path / "s").write_text(stations, encoding="utf-8")
        status, out, err = run(
            "locate", tmp_path / "p", "--stations", tmp_path / "s", "--format", "json", *options
        )
        return status, json.loads(out or "[]"), err

    return call


@pytest.mark.parametrize(
    "stations",
    [
        STATIONS.replace("ö", "o\u0308"),
        "Stations 2016 10\n" + STATIONS,
        STATIONS.replace("_m\n", "_m\n,-,-,m\n"),
        STATIONS.replace("elevation_m", "Elevation a.s.l."),
    ],
)
def test_the_same_stations_saved_otherwise(locate, stations):
    assert locate(picks(), stations=stations) == locate(picks())


@pytest.mark.parametrize(
    ("stations", "status", "words"),
    [
        (STATIONS.replace("elevation_m", "lat_min"), 2, "'lat_min': a position is split"),
        (STATIONS.replace("elevation_m", "Hemisphere"), 2, "a position is split"),
        (STATIONS.replace("elevation_m", "E/W"), 0, "'E/W' was not read"),
        (STATIONS.replace("elevation_m", "z"), 0, "'z' was not read"),
        (STATIONS + "B,42.62,13.36,-900\n", 0, "row 3: station B is listed at several elevations"),
        (STATIONS + ",42,13,0\n", 2, "row 7, column 'station': the cell is empty"),
        ("station,x_km,y_km\nB,1e300,0\n", 2, "row 2, column 'x_km'"),
        ("station,x_km,y_km\n" + "".join(f"{name},1,1\n" for name in TIMES), 1, "at one place"),
    ],
)
def test_doubtful_station_files_are_reported(locate, stations, status, words):
    found, _, err = locate(picks(), stations=stations)
    assert found == status
    assert words in err


def test_several_events_are_never_merged(locate):
    assert len(locate(picks("Event No.,station,phase,time", (0, 1)))[1]) == 2
    status, _, err = locate(picks("group,station,phase,time", (0, 1)))
    assert status == 2
    assert "row 12 repeats the pick in row 2, 100 s away" in err


def test_a_zone_in_the_header_counts(locate):
    text = picks("event,station,phase,time (JST)", clock=lambda _, t: f"2020-01-01 09:30:{t:05.2f}")
    assert locate(text)[1][0]["origin_time"].startswith("2020-01-01T00:")


def test_a_wrong_clock_puts_the_origin_time_in_doubt(locate):
    assert "clocks" in locate(picks(clock=lambda name, time: time + 10 * (name == "E")))[2]
    assert "clocks" not in locate(picks())[2]


def test_pha_with_a_comment_and_a_short_year(locate):
    _, rows, err = locate("# Norcia\n" + PHA.replace("2016", "16"))
    assert rows == locate(PHA)[1]
    assert "two-digit years" in err


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (PHA.replace("09.0", "99999999999999"), (), "row 1: an event line"),
        (PHA + PHA.replace("09.0", "nan"), (), "row 12: an event line"),
        (picks(clock=lambda _, t: f"0001-01-01T00:00:{t - 2:05.2f}"), (), "the year"),
        (picks(), ("--k", "1e300"), "k is 1e+300"),
    ],
)
def test_wild_values_are_bad_input(locate, text, options, words):
    status, _, err = locate(text, *options)
    assert status == 2
    assert words in err


def test_lone_picks_point_to_a_model(locate):
    text = "\n".join(row for row in picks().splitlines() if ",S," not in row)
    assert "--model" in locate(text)[1][0]["message"]


def test_rows_left_out_of_a_long_catalogue_are_counted(locate):
    err = locate(picks(events=range(30)), stations=STATIONS.replace("\nE,", "\nF,"))[2]
    assert "Rows left out: 60." in err
    assert "station 'E' is not in" in err


def test_the_figure_is_drawn_though_the_reader_leaves(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    start = [sys.executable, "-u", "-c", "from wadati.cli.app import run; run()"]
    options = ["--example", "gifu-1925", "--format", "json", "--figure", tmp_path / "f.png"]
    subprocess.run([*start, "locate", *options], stdout=writing, check=False)
    os.close(writing)
    assert (tmp_path / "f.png").stat().st_size > 1000
