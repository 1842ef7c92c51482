"""The peer of ``wadati locate``: the script one would write to fit S-P times with k free."""

import csv
import json
import sys
from collections import defaultdict
from datetime import datetime
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares


def fit(places, times):
    def jacobian(p):
        distance = np.linalg.norm(p[:3] - places, axis=1)
        return np.c_[p[3] * (p[:3] - places) / distance[:, None], distance]

    def residual(p):
        return p[3] * np.linalg.norm(p[:3] - places, axis=1) - times

    return least_squares(residual, [*places[times.argmin(), :2], 8, 1 / 7], jacobian, method="lm").x


def main(picks_path, stations_path):
    rows = list(csv.reader(Path(stations_path).read_text().splitlines()))[1:]
    north, east, height = np.array([row[1:] for row in rows], float).T
    x = (east - east.mean()) * 111.19 * np.cos(np.radians(north.mean()))
    sites = np.c_[x, (north - north.mean()) * 111.19, -height / 1e3]
    place = dict(zip((row[0] for row in rows), sites, strict=True))
    events = defaultdict(lambda: defaultdict(dict))
    for event, station, phase, time in list(csv.reader(Path(picks_path).read_text().splitlines()))[
        1:
    ]:
        events[event][station][phase] = datetime.fromisoformat(time).timestamp()
    results = {}
    for event, stations in events.items():
        pairs = {name: t["S"] - t["P"] for name, t in stations.items() if len(t) == 2}
        results[event] = fit(
            np.array([place[n] for n in pairs]), np.array(list(pairs.values()))
        ).tolist()
    json.dump(results, sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
