"""How often the 95% band of a fitted curve holds the true speed, and how often a fit stops wrongly.

Run: python tests/benchmarks/bench_band.py [TRIALS]
"""

import sys
import warnings

import numpy as np

from wadati.inversion import fit_curve, invert_curve
from wadati.inversion.fitting.concavity import first_stop
from wadati.inversion.fitting.noise import local_noise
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
NOISES = (0, 0.02, 0.05, 0.2)
GAPS = {
    "shadow of a fall by 1 km/s at 20 km": (
        Model([0, 20, 20, 40, 200], [5, 6.5, 5.5, 6.6, 9]),
        600,
    ),
    "shadow of a fall by 0.3 km/s over 10 km": (
        Model([0, 20, 30, 40, 200], [5, 6.5, 6.2, 6.6, 9]),
        600,
    ),
    "no shadow, one gradient": (GRADIENT, 300),
    "no shadow, three gradients": (BENT, 800),
    "no shadow, a jump at 30 km": (MOHO, 600),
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


def stops_at_gap(seed, model, reach, noise):
    """120 evenly spaced readings. A model without a shadow loses a random run of 4 to 39."""
    random = np.random.default_rng(seed)
    distance = np.linspace(0, reach, 121)[1:]
    time = model.first_arrival("P", 0, distance) + random.normal(0, noise, 120)
    if np.isfinite(time).all():
        start = random.integers(8, 70)
        time[start : start + random.integers(4, 40)] = np.nan
    distance, time = distance[np.isfinite(time)], time[np.isfinite(time)].round(3)
    return first_stop(distance, time, local_noise(distance, time, np.ones(len(time)))) is not None


def main(trials=100):
    warnings.simplefilter("ignore")
    print(f"{'case':42}coverage  half-width  stopped  warned of a triplication")
    for name, case in CASES.items():
        covered, width, stopped, warned = np.mean([trial(seed, *case) for seed in range(trials)], 0)
        print(f"{name:42}{covered:8.1%}  {width:10.2%}  {stopped:7.0%}  {warned:6.0%}", flush=True)
    print(f"{'stopped at a gap, with noise of':42}", *(f"{noise:4} s" for noise in NOISES))
    for name, case in GAPS.items():
        rates = [[stops_at_gap(seed, *case, noise) for seed in range(trials)] for noise in NOISES]
        print(f"{name:42}", *(f"{rate:6.0%}" for rate in np.mean(rates, axis=1)), flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
