"""
Kawasumi and Honma (1935), amplitudes near 20°
==============================================

The paper argues in words that a jump weakens the first motion near 20°, and that a smooth bend
strengthens it. Ray theory bears out both directions, but the weakening is only by a third. The
smooth bend is the cubic to 18° and then the curve of Jeffreys and Bullen, whose rounding to 0.1 s
makes it ragged.
"""

import numpy as np

from wadati import load_model
from wadati.figures import Math, new_axes, plot_series, save, set_axes
from wadati.inversion import comrie_correction
from wadati.papers import load_table

degree = 111.195
model = load_model("kawasumi-honma-1935")


def first_amplitude(degrees):
    return model.arrivals("P", 0, degrees * degree)[0].amplitude


def smooth_amplitude(degrees, slope, bend):
    """A² is proportional to p |dp/dΔ| / (sin Δ cos² i), where the surface speed is 5 km/s."""
    return np.sqrt(
        slope * abs(bend) / np.sin(np.radians(degrees)) / (1 - (5 * slope / degree) ** 2)
    )


table = load_table("kawasumi-honma-1935/table-3")
time = table["jeffreys_bullen_s"] + comrie_correction(table["jeffreys_bullen_s"])
steps, near = table["distance_deg"][2:-2], np.array([16, 17, 18])
smooth = smooth_amplitude(steps, np.gradient(time)[2:-2], np.diff(time, 2)[1:-1])
cubic = smooth_amplitude(near, 14.337 - 3 * 0.00217 * near**2, 6 * 0.00217 * near)
distance = np.linspace(16, 28, 97)
jump = np.array([first_amplitude(degrees) for degrees in distance]) / first_amplitude(18)

ax = set_axes(
    new_axes(),
    xlabel="Distance " + Math(r"\mathit{\Delta}") + " (°)",
    ylabel="First amplitude (1 at 18°)",
)
set_axes(ax, xlim=(16, 28), ylim=(0, 2))
plot_series(distance, jump, key="Jump at 450 km", ax=ax)
plot_series([*near, *steps], np.r_[cubic, smooth] / cubic[-1], key="Smooth bend", ax=ax, marker="o")
save(ax, "kawasumi_honma_1935_amplitudes.png")
