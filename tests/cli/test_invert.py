import json

import numpy as np
import pytest

DISTANCE = np.arange(0, 200.0, 5)
TIME = 20 * np.arcsinh(DISTANCE / 80)


def write(path, header, *columns):
    path.write_text(
        "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])
    )
    return path


def profile(run, *arguments):
    status, out, err = run("invert", *arguments, "--format", "json")
    assert status == 0, err
    rows = json.loads(out)
    return (
        *(np.array([row[key] for row in rows]) for key in ("depth_km", "velocity_km_s")),
        rows,
        err,
    )


def times(run, folder, depth, speed, *options):
    model = write(folder / "model.csv", "depth_km,vp,vs", depth, speed, np.divide(speed, 1.7))
    out = run("times", model, "--format", "csv", *options)[1]
    (folder / "times.csv").write_text(out)
    return folder / "times.csv"


def test_readings_in_km_and_degrees(run, tmp_path):
    path = write(tmp_path / "a.csv", "distance_km,time_s", DISTANCE, TIME.round(3))
    depth, speed, rows, err = profile(run, path, "--flat")
    assert speed == pytest.approx(4 + 0.1 * depth, rel=2e-3)
    assert ([row["distance_km"] for row in rows], err) == (DISTANCE.tolist(), "")
    assert all(
        r["velocity_low_km_s"] <= r["velocity_km_s"] <= r["velocity_high_km_s"] for r in rows
    )
    degrees = write(
        tmp_path / "b.csv", "distance_deg,time_s", np.degrees(DISTANCE / 1737), TIME.round(3)
    )
    moon = [profile(run, each, "--radius", 1737)[0] for each in (path, degrees)]
    assert moon[0] == pytest.approx(moon[1], abs=1e-3)
    assert profile(run, path, "--flat", "--atmosphere")[0] == pytest.approx(-depth)


def test_table_csv_and_figure(run, tmp_path):
    path = write(tmp_path / "a.csv", "distance_km,time_s", DISTANCE, TIME.round(2))
    status, out, _ = run("invert", path, "--figure", tmp_path / "a.png")
    assert (status, out.split()[:3]) == (0, ["distance_km", "depth_km", "velocity_km_s"])
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    assert len(run("invert", path, "--format", "csv")[1].splitlines()) == 41


def test_the_output_of_times(run, tmp_path):
    path = times(run, tmp_path, [0, 100], [5, 8], "--distance", "0:300:10", "--depth", "0,10")
    depth, speed, rows, err = profile(run, path)
    assert speed == pytest.approx(5 + 0.03 * depth, rel=1e-4)
    assert len(rows) == 31
    assert "depth 0" in err


@pytest.mark.parametrize("depths", [[0, 20, 25, 200], [0, 25, 25, 200]])
def test_every_ray_of_a_triplication(run, tmp_path, depths):
    speeds = [5, 6, 7.5, 9]
    depth, speed, *_ = profile(
        run, times(run, tmp_path, depths, speeds, "--distance", "0:500:2", "--all")
    )
    clear = np.abs(depth - 25) > 0.1
    assert speed[clear] == pytest.approx(np.interp(depth, depths, speeds)[clear], rel=2e-3)
    assert depth[-1] > 50


def test_a_triplication_in_ray_order_with_times_alone(run, tmp_path):
    from wadati.rays import Model

    model = Model([0, 20, 25, 200], [5, 6, 7.5, 9])
    columns = np.hstack([[b.distance_km, b.time_s] for b in model.branches("P", 0, 500)])
    depth, speed, *_ = profile(run, write(tmp_path / "a.csv", "distance_km,time_s", *columns))
    assert speed == pytest.approx(model.speed("P", depth), rel=5e-3)


def test_a_shadow_ends_the_profile(run, tmp_path):
    path = times(run, tmp_path, [0, 20, 30, 60, 200], [5, 6, 5.5, 6.5, 9], "--distance", "0:600:2")
    depth, _, rows, err = profile(run, path)
    assert depth[-1] == pytest.approx(20, abs=0.6)
    assert rows[-1]["status"] == "low-velocity-zone"
    assert "130 km" in err


def test_phases_are_chosen_and_blanks_reported(run, tmp_path):
    columns = (
        np.tile(DISTANCE, 2),
        ["", *TIME[1:], *2 * TIME],
        ["Pg"] * 20 + ["Pn"] * 20 + ["S"] * 40,
    )
    path = write(tmp_path / "a.csv", "distance_km,time_s,phase", *columns)
    status, _, err = run("invert", path)
    assert status == 2
    assert "--phase" in err
    assert profile(run, path, "--phase", "s")[1][0] == pytest.approx(2, rel=1e-3)
    assert "row 2 has no time" in profile(run, path, "--phase", "P")[3]


@pytest.mark.parametrize(
    ("header", "columns", "status", "words"),
    [
        ("distance,time_s", (DISTANCE, TIME), 2, "unit is missing"),
        ("distance_km,time_s", (-DISTANCE, TIME), 2, "row 3"),
        ("distance_km,time_s", ([1, 2], [1, 2]), 2, "at least 4"),
        ("distance_km,time_s", ([1, 2], ["", ""]), 2, "at least 4"),
        ("distance_km,time_s", (DISTANCE, TIME + 5), 2, "--free-origin"),
        ("distance_km,time_s,depth_km", (DISTANCE, TIME, [9] * 40), 2, "9 km deep"),
        ("distance_km,time_s,phase", (DISTANCE, TIME, ["S-P"] * 40), 2, "S-P"),
        ("distance_km,time_s,error_s", (DISTANCE, TIME, [0] * 40), 2, "above 0"),
        ("distance_km,time_s", (DISTANCE, DISTANCE**2 / 900), 1, "rises"),
    ],
)
def test_bad_curves(run, tmp_path, header, columns, status, words):
    found, out, err = run("invert", write(tmp_path / "a.csv", header, *columns))
    assert (found, out) == (status, "")
    assert words in err
