"""How well locations and their stated errors hold: in simulation, and on real picks."""

import csv
import tempfile
from pathlib import Path

import numpy as np
import shapely
from bench_locating import ITALY
from pyproj import Geod

import wadati
from wadati.rays import Model

RING = np.array([(0, 0), *((45 * np.cos(a), 45 * np.sin(a)) for a in np.arange(7) * 2 * np.pi / 7)])


def trials(random, noise, stations=None, count=200):
    """Sources inside a network of eight, and their noisy S-P times."""
    stations = random.uniform(-50, 50, (8, 2)) if stations is None else stations
    sources = np.c_[random.dirichlet(np.ones(8), count) @ stations, random.uniform(5, 25, count)]
    times = np.linalg.norm(sources[:, None] - np.c_[stations, np.zeros(8)], axis=-1) / 8
    return stations, sources, times + random.normal(0, noise, times.shape)


def coverage(noise, stated):
    random, held = np.random.default_rng(0), []
    for _ in range(50):
        stations, sources, times = trials(random, noise)
        fit = wadati.locate_many(stations, times, error_s=noise if stated else None, robust=True)
        (major, minor, azimuth), (least, most) = fit.ellipses().T, fit.depth_intervals().T
        miss = sources[:, 1] - fit.y_km + 1j * (sources[:, 0] - fit.x_km)
        miss *= np.exp(-1j * np.radians(azimuth))
        inside = (miss.real / major) ** 2 + (miss.imag / minor) ** 2 <= 1
        between = (least <= sources[:, 2]) & (sources[:, 2] <= most)
        held.append(np.c_[inside, between, fit.bad_picks.any(axis=1)][fit.ok])
    return 100 * np.concatenate(held).mean(axis=0)


def model_coverage(model, radii, noise, count=1000):
    """P and S picks at the ring and its hub, from sources between two shares of its radius."""
    random = np.random.default_rng(0)
    places = 45 * random.uniform(*radii, count) * np.exp(2j * np.pi * random.random(count))
    depths, reach = random.uniform(2, 25, count), np.abs(places[:, None] - RING @ (1, 1j))
    p, s = (
        model.first_arrival(w, depths[:, None], reach) + random.normal(0, noise, reach.shape)
        for w in "PS"
    )
    rows = [
        f"{i},{j},{x},{y},{p[i, j]:.5f},{s[i, j]:.5f}"
        for i in range(count)
        for j, (x, y) in enumerate(RING)
    ]
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "t.csv").write_text(
            "\n".join(["event,station,x_km,y_km,p_time,s_time", *rows])
        )
        fits = wadati.locate_catalogue(wadati.read_events(path), model=model, error_s=noise)
    held = [
        (
            shapely.contains_xy(fit.ellipse.to_shapely(), at.real, at.imag),
            fit.depth_interval_km[0] <= depth <= fit.depth_interval_km[1],
        )
        for fit, at, depth in zip(fits, places, depths, strict=True)
        if fit.ok
    ]
    return len(held), *100 * np.mean(held, axis=0)


def named(network, **options):
    random, rows, hits = np.random.default_rng(0), np.arange(200), []
    for _ in range(50):
        stations, _, times = trials(random, 0.1, network)
        early = (random.random(200) < 0.5) & (times[rows, rows % 8] > 3.2)
        times[rows, rows % 8] += np.where(early, -3, 3)
        hits.append(
            wadati.locate_many(stations, times, robust=True, **options).bad_picks[rows, rows % 8]
        )
    return 100 * np.mean(hits)


def gradient_bias(depth):
    crust = Model([0, 100], vp=[4, 19], vs=[4 / 1.73, 19 / 1.73], flat=True)
    reach, turn = np.array([4, 10, 16, 22, 29, 36, 43, 50]), np.radians(137.5) * np.arange(8)
    stations = np.c_[reach * np.cos(turn), reach * np.sin(turn)]
    fit = wadati.locate_many(stations, crust.sp_time(depth, reach))
    return fit.depth_km[0], fit.depth_error_km[0]


def italy(stations, **options):
    reference = {
        row["event"]: row
        for row in csv.DictReader((ITALY / "reference.csv").read_text().splitlines())
    }
    misses = []
    for fit in wadati.locate_catalogue(
        wadati.read_events(ITALY / "picks.csv", stations=stations), **options
    ):
        north, east, depth = (
            float(reference[fit.name][key]) for key in ("latitude", "longitude", "depth_km")
        )
        if fit.status == "ok":
            apart = Geod(ellps="WGS84").inv(east, north, fit.longitude, fit.latitude)[2] / 1e3
            misses.append((apart, abs(fit.depth_km - depth)))
    return "{} ok, epicentre {:.2f} km, depth {:.2f} km".format(
        len(misses), *np.median(misses, axis=0)
    )


if __name__ == "__main__":
    for noise in (0.05, 0.1, 0.3):
        for stated in (True, False):
            text = "ellipse {:.1f}%, depth {:.1f}%, false alarms {:.1f}%".format(
                *coverage(noise, stated)
            )
            print(f"noise {noise} s, {'stated' if stated else 'estimated'}: {text}")
    speeds = np.array([4.8, 5.9, 6.5, 7.9])
    layers = Model.from_layers([0, 4, 15, 32], speeds, speeds / 1.73)
    smooth = Model([0, 40], [5, 7.5], [5 / 1.73, 7.5 / 1.73])
    for title, model, radii in (
        ("gradient, inside", smooth, (0, 0.8)),
        ("layers, inside", layers, (0, 0.8)),
        ("layers, outside", layers, (1.2, 3)),
    ):
        print(
            "{}: {} ok, ellipse {:.1f}%, depth {:.1f}%".format(
                title, *model_coverage(model, radii, 0.05)
            )
        )
    for title, network in (("random", None), ("ring and hub", RING)):
        rates = named(network), named(network, error_s=0.1), named(network, k=8)
        print("{}: named {:.1f}%; error stated {:.1f}%; k given {:.1f}%".format(title, *rates))
    for depth in (1.5, 5, 10):
        print(
            "gradient crust, true depth {} km: {:.1f} ± {:.1f} km".format(
                depth, *gradient_bias(depth)
            )
        )
    if ITALY.is_dir():
        with tempfile.TemporaryDirectory() as folder:
            level, lines = (
                Path(folder) / "level.csv",
                (ITALY / "stations.csv").read_text().splitlines(),
            )
            level.write_text("\n".join(line.rsplit(",", 1)[0] for line in lines))
            print("Italy, S-P:", italy(ITALY / "stations.csv"))
            print("Italy, S-P, no elevations:", italy(level))
            print(
                "Italy, model, no elevations:",
                italy(level, model=wadati.load_model(ITALY / "model.csv")),
            )
