"""
Kawasumi and Honma (1935), Figure 2: speed against depth
========================================================

Two readings of the bend near 20°: a smooth rise from the cubic, or a jump at one of three trial
depths. Redrawn from the text.
"""

import numpy as np

from wadati import load_model
from wadati.figures import Math, new_axes, plot_series, save, set_axes
from wadati.inversion import cubic_curve, invert_curve
from wadati.papers import load_table

# The cubic holds for rays below the crust, which is 33.9 km thick.
smooth = invert_curve(cubic_curve(14.337, 0.00217, 28, unit="deg"), surface_depth_km=33.9)
printed = load_table("kawasumi-honma-1935/smooth")

ax = set_axes(
    new_axes(aspect=1.2), xlabel="Speed " + Math(r"v_\mathrm{P}") + " (km/s)", ylabel="Depth (km)"
)
set_axes(ax, xlim=(7.4, 11), ylim=(800, 0))
plot_series(smooth.velocity_km_s, smooth.depth_km, key="Smooth", ax=ax)
plot_series(
    printed["velocity_km_s"], printed["depth_km"], kind="points", key="Smooth, as printed", ax=ax
)
depth = np.linspace(34, 800, 767)
for name, jump in [("I", 400), ("II", 450), ("III", 500)]:
    speed = load_model(f"kawasumi-honma-1935-{jump}").speed("P", depth)
    plot_series(speed, depth, key=f"{name}: jump at {jump} km", ax=ax)
save(ax, "kawasumi_honma_1935_fig2_speeds.png")
