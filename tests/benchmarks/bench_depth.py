"""How often a second minimum in depth is named, against the misfit on a fine grid of depths."""

import runpy
import tempfile
from pathlib import Path

TESTS = runpy.run_path(
    str(Path(__file__).parents[1] / "hypocentre/uncertainty/test_depth_in_doubt.py")
)

if __name__ == "__main__":
    for name, setting in TESTS["SETTINGS"].items():
        for stated in (True, False):
            with tempfile.TemporaryDirectory() as folder:
                counts = TESTS["tally"](setting, 100, Path(folder), stated=stated, seed=1)
            told = ", ".join(f"{verdict} {count}" for verdict, count in sorted(counts.items()))
            print(f"{name}, error {'stated' if stated else 'estimated'}: {told}", flush=True)
