"""How often the 95% band of a fitted curve holds the true speed, and how often a fit stops wrongly.

Run: python tests/benchmarks/bench_band.py [TRIALS]
"""

import sys
import warnings

import numpy as np

from wadati.inversion import fit_curve, invert_curve
from wadati.rays import Model

GRADIENT = Model([0, 200], [4, 14])
BENT = Model([0, 10, 40, 300], [4.8, 5.9, 7.4, 9.5])
MOHO = Model([0, 30, 30, 200], [5, 6.5, 8, 9])
CASES = {
    "gradient, 80 readings, 0.1 s": (GRADIENT, 300, 80, 0.1, 0),
    "gradient, 20 readings, 0.1 s": (GRADIENT, 300, 20, 0.1, 0),
    "gradient, 80 readings, 0.1 s, 10% late": (GRADIENT, 300, 80, 0.1, 0.1),
    "three gradients, 80 readings, 0.3 s": (BENT, 800, 80, 0.3, 0),
    "three gradients, 300 readings, 0.05 s": (BENT, 800, 300, 0.05, 0),
    "jump at 30 km, 80 readings, 0.1 s": (MOHO, 600, 80, 0.1, 0),
}


def trial(seed, model, reach, count, noise, late):
    random = np.random.default_rng(seed)
    distance = random.uniform(2, reach, count)
    time = model.first_arrival("P", 0, distance) + random.normal(0, noise, count)
    time += (random.random(count) < late) * random.uniform(1, 5, count)
    rays = np.linspace(0, distance.max(), 200)
    curve = fit_curve(distance, time)
    profile = invert_curve(curve, distance_km=rays[rays <= curve.end_km])
    depth = np.linspace(0, profile.depth_km[-1], 50)
    truth = model.speed("P", depth)
    low, high = (
        np.interp(depth, profile.depth_km, limit)
        for limit in (profile.velocity_low_km_s, profile.velocity_high_km_s)
    )
    covered = np.mean((low <= truth) & (truth <= high))
    warned = any("triplication" in note for note in profile.warnings)
    return covered, np.median((high - low) / 2 / truth), profile.status != "ok", warned


def main(trials=100):
    warnings.simplefilter("ignore")
    print(f"{'case':42}coverage  half-width  stopped  warned of a triplication")
    for name, case in CASES.items():
        covered, width, stopped, warned = np.mean([trial(seed, *case) for seed in range(trials)], 0)
        print(f"{name:42}{covered:8.1%}  {width:10.2%}  {stopped:7.0%}  {warned:6.0%}", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
