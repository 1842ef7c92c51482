"""Seeded results do not depend on which of OpenBLAS's kernels the processor selects."""

import json
import os
import platform
import subprocess
import sys

import numpy as np
import pytest

from wadati.inversion.curves.base import error_directions

BANDS = """
import json
import numpy as np
from wadati.inversion import fit_curve, invert_curve
from wadati.papers import load_table

table = load_table("masatsuka-1949/table-2").legible()
curves = [fit_curve(table["distance_km"], table["time_s"])]
# Fewer readings than knots, about as many, and far more.
for seed, count in enumerate([12, 60, 600]):
    random = np.random.default_rng(seed)
    distance = random.uniform(2, 300, count)
    time = 20 * np.arcsinh(distance / 80) + random.normal(0, 0.1, count)
    curves.append(fit_curve(distance, time, free_origin=seed == 1, seed=seed))
columns = "velocity_low_km_s", "velocity_high_km_s", "depth_error_km", "velocity_error_km_s"
profiles = [invert_curve(curve) for curve in curves]
print(json.dumps([value for each in profiles for name in columns for value in getattr(each, name)]))
"""


def bands(kernel):
    """The bands under a kernel of that name, or under the processor's own if it is None."""
    environment = {key: value for key, value in os.environ.items() if key != "OPENBLAS_CORETYPE"}
    environment |= {"OPENBLAS_CORETYPE": kernel} if kernel else {}
    command = [sys.executable, "-c", BANDS]
    return json.loads(subprocess.check_output(command, env=environment))


@pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="these kernels are x86's")
def test_seeded_bands_agree_across_kernels():
    # Every x86-64 processor that numpy supports can run these two, but not every one has Haswell.
    own = bands(None)
    for kernel in ("Nehalem", "Prescott"):
        np.testing.assert_allclose(bands(kernel), own, rtol=1e-3, atol=1e-6)


def test_error_directions_do_not_jump_where_eigenvalues_are_equal():
    nearly = [np.array([[4, tiny], [tiny, 9]]) for tiny in (-1e-15, 1e-15)]
    np.testing.assert_allclose(*map(error_directions, nearly), atol=1e-12)
