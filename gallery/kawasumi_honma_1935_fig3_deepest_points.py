"""
Kawasumi and Honma (1935), Figure 3: deepest point against distance
===================================================================

With a jump, rays reflected from it fold the curve back, so that three rays reach each distance in
a range. The smooth curve leaves out the 0.6° that the crust adds. Redrawn from the text.
"""

import numpy as np

from wadati import load_model
from wadati.figures import Math, new_axes, plot_series, save, set_axes
from wadati.inversion import cubic_curve, invert_curve
from wadati.papers import load_table

# The cubic holds for rays below the crust, which is 33.9 km thick.
smooth = invert_curve(cubic_curve(14.337, 0.00217, 28, unit="deg"), surface_depth_km=33.9)
printed = load_table("kawasumi-honma-1935/smooth")
degree = 111.195

ax = set_axes(
    new_axes(aspect=1.1),
    xlabel="Distance " + Math(r"\mathit{\Delta}") + " (°)",
    ylabel="Deepest point (km)",
)
set_axes(ax, xlim=(0, 29), ylim=(850, 0))
plot_series(smooth.distance_km / degree, smooth.depth_km, key="Smooth", ax=ax)
plot_series(
    printed["distance_deg"], printed["depth_km"], kind="points", key="Smooth, as printed", ax=ax
)
for name, jump in [("I", 400), ("II", 450), ("III", 500)]:
    model = load_model(f"kawasumi-honma-1935-{jump}")
    mantle = [b for b in model.branches("P", 0, 29 * degree) if b.deepest_km.max() > 40]
    distance, deepest = np.hstack([(b.distance_km, b.deepest_km) for b in mantle])
    plot_series(distance / degree, deepest, key=f"{name}: jump at {jump} km", ax=ax)
save(ax, "kawasumi_honma_1935_fig3_deepest_points.png")
