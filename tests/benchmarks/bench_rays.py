"""First arrivals in ak135 against ObsPy's TauP, and the cost of a million points.

Run ``python tests/benchmarks/bench_rays.py``. Times are processor times, so that other work on the
machine matters little. The exit status is 1 if a target is missed.
"""

import resource
import subprocess
import sys
import time

import numpy as np

from wadati.io.models import load_model
from wadati.rays import Model

KM_PER_DEGREE = np.pi * 6371 / 180
DEPTHS_KM = np.linspace(0, 700, 20)
DISTANCES_DEG = np.linspace(0, 30, 100)


def timed(function, repeats=1):
    """The median time of a function, and its result."""
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        result = function()
        seconds.append(time.process_time() - start)
    return float(np.median(seconds)), result


def ours():
    """Read the file, prepare the model and trace the rays: nothing is kept between calls."""
    return load_model("ak135").first_arrival("P", DEPTHS_KM[:, None], DISTANCES_DEG * KM_PER_DEGREE)


def taup():
    from obspy.taup import TauPyModel

    model = TauPyModel("ak135")
    return [
        [model.get_travel_times(depth, arc, ["p", "P"])[0].time for arc in DISTANCES_DEG]
        for depth in DEPTHS_KM
    ]


def taup_unrefined():
    """TauP at its quickest: phases built once for each depth, and no ray shot."""
    from obspy.taup import TauPyModel
    from obspy.taup.seismic_phase import SeismicPhase

    model, rows = TauPyModel("ak135").model, []
    for depth in DEPTHS_KM:
        corrected = model.depth_correct(depth)
        phases = [SeismicPhase(name, corrected) for name in "pP"]
        rows.append(
            [
                min(ray.time for phase in phases for ray in phase.calc_time(arc, np.inf))
                for arc in DISTANCES_DEG
            ]
        )
    return rows


def million(layout):
    """Print the seconds and the peak memory in MB of a million points."""
    if layout == "grid":
        depth, distance = np.linspace(0, 700, 1000)[:, None], np.linspace(0, 3300, 1000)
    else:
        depth, distance = np.random.default_rng(0).uniform(0, [700, 3300], (1_000_000, 2)).T
    seconds, times = timed(lambda: load_model("ak135").first_arrival("P", depth, distance))
    assert np.isfinite(times).all()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(seconds, peak / (1e6 if sys.platform == "darwin" else 1e3))


def locator():
    """One step of locating 1,000 events at 20 of 60 stations in a crust of five layers."""
    random = np.random.default_rng(0)
    crust = Model.from_layers([-3, 0, 1, 5, 31], vp=[5.3, 5.6, 6.1, 6.3, 7.8])
    depth, distance = random.uniform(0, 25, (1000, 1)), random.uniform(0, 80, (1000, 20))
    receiver = random.choice(random.uniform(-2, 0, 60), distance.shape)
    return crust.first_rays("P", depth, distance, receiver_depth_km=receiver)


def main():
    met = True
    for layout in ("grid", "scattered"):
        child = subprocess.run([sys.executable, __file__, layout], capture_output=True, check=True)
        seconds, megabytes = map(float, child.stdout.split())
        print(f"a million points, {layout}: {seconds:.1f} s, {megabytes:.0f} MB")
        met &= megabytes < 1000
    print(f"20,000 rays, each with its own pair of depths: {timed(locator, 5)[0]:.2f} s")

    import obspy.taup  # noqa: F401 (its import is not timed)

    seconds, times = timed(ours, 21)
    print(f"wadati: {seconds * 1e3:.1f} ms for {times.size:,} points")
    for name, peer, target in (("TauP", taup, 200), ("TauP, unrefined", taup_unrefined, 1)):
        peer_seconds, peer_times = timed(peer)
        ratio, difference = peer_seconds / seconds, np.abs(times - peer_times).max()
        print(
            f"{name}: {peer_seconds / times.size * 1e3:.2f} ms a point, {ratio:,.0f} times as "
            f"long; greatest difference {difference:.4f} s"
        )
        met &= ratio > target and (peer is not taup or difference < 0.02)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(million(sys.argv[1]) if sys.argv[1:] else main())
