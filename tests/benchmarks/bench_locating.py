"""Location speed and memory, against plain scipy in the same run."""

import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares

import wadati

HERE = Path(__file__).resolve().parent
ITALY = Path(os.environ.get("WADATI_TEST_DATA", HERE.parents[2] / "shared" / "data")) / "italy_2016"
STATIONS = np.array(
    [(0, 0), (18, -26), (-47, -14), (-22, -74), (-49, 73), (44, 84), (96, 14)], float
)


def simulate(count):
    random = np.random.default_rng(0)
    sources = random.uniform((-30, -30, 10), (30, 30, 40), (count, 3))
    square = sum((sources[:, [i]] - STATIONS[:, i]) ** 2 for i in (0, 1)) + sources[:, 2:] ** 2
    return np.sqrt(square) / 8 + random.normal(0, 0.05, square.shape)


def scipy_fit(times):
    """x, y, depth and 1/k, from under the nearest station."""

    def distance(p):
        return np.sqrt((p[0] - STATIONS[:, 0]) ** 2 + (p[1] - STATIONS[:, 1]) ** 2 + p[2] ** 2)

    def jacobian(p):
        d = distance(p)
        slope = p[3] / d
        return np.array(
            [(p[0] - STATIONS[:, 0]) * slope, (p[1] - STATIONS[:, 1]) * slope, p[2] * slope, d]
        ).T

    start = [*STATIONS[times.argmin()], 20, 1 / 8]
    return least_squares(lambda p: p[3] * distance(p) - times, start, jacobian, method="lm").x


def fastest(call, repeats):
    best = np.inf
    for _ in range(repeats):
        start = time.perf_counter()
        result = call()
        best = min(best, time.perf_counter() - start)
    return best, result


def many_events():
    million = simulate(1_000_000)
    ours, fit = fastest(lambda: wadati.locate_many(STATIONS, million[:100_000]), 5)
    theirs, peer = fastest(lambda: np.array([scipy_fit(row) for row in million[:3000]]), 3)
    apart = np.c_[fit.x_km, fit.y_km, fit.depth_km][:3000] - np.c_[peer[:, :2], abs(peer[:, 2])]
    print(f"100,000 events at 7 stations: {1e5 / ours:,.0f} a second, {fit.ok.sum():,} ok")
    print(f"scipy on the first 3,000: {3000 / theirs:,.0f} a second")
    print(f"ratio: {(1e5 / ours) / (3000 / theirs):.0f}")
    print(f"greatest difference: {1e3 * np.linalg.norm(apart, axis=1).max():.2f} m")
    longer, _ = fastest(lambda: wadati.locate_many(STATIONS, million), 3)
    print(f"ten times the events: {longer / ours:.1f} times as long")
    tracemalloc.start()
    wadati.locate_many(STATIONS, million)
    print(f"peak memory for a million: {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB")
    tracemalloc.stop()


def command_on_a_large_table(count=100_000):
    places = [f"S{i},{35 + y / 111:.4f},{137 + x / 91:.4f}" for i, (x, y) in enumerate(STATIONS)]
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "table.csv"
        with table.open("w") as stream:
            stream.write("event,station,latitude,longitude,sp_s\n")
            for event, times in enumerate(simulate(count)):
                stream.writelines(
                    f"{event},{at},{t:.3f}\n" for at, t in zip(places, times, strict=True)
                )
        words = [sys.executable, "-m", "wadati", "locate", table, "--out", table.with_stem("out")]
        seconds, _ = fastest(partial(subprocess.run, words, capture_output=True, check=True), 1)
    print(f"the command on {count:,} events, CSV to CSV: {count / seconds:,.0f} a second")


def italy():
    if not ITALY.is_dir():
        print("Italy: skipped, as WADATI_TEST_DATA does not hold italy_2016")
        return
    picks, stations = ITALY / "picks.csv", ITALY / "stations.csv"
    commands = {
        "wadati": ["-m", "wadati", "locate", picks, "--stations", stations, "--format", "json"],
        "scipy": [HERE / "plain_scipy.py", picks, stations],
    }
    seconds = dict.fromkeys(commands, np.inf)
    with tempfile.TemporaryDirectory() as cache:
        # Both run from compiled bytecode, as installed packages do.
        settings = os.environ | {"PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}
        for name in list(commands) * 10:
            words = [sys.executable, *commands[name]]
            call = partial(subprocess.run, words, env=settings, capture_output=True, check=True)
            seconds[name] = min(seconds[name], fastest(call, 1)[0])
    print(f"Italy, whole command: {seconds['wadati']:.2f} s; plain scipy: {seconds['scipy']:.2f} s")
    print(f"ratio of times: {seconds['wadati'] / seconds['scipy']:.2f}")


if __name__ == "__main__":
    many_events()
    command_on_a_large_table()
    italy()
