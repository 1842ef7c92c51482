"""
Masatsuka (1949), Figure 5: deepest point against distance
==========================================================

S rays mostly turn higher than P rays to the same station, so the two do not share a path. The
steps come from the joins of the polynomial pieces. Redrawn from the text.
"""

from wadati.figures import Math, new_axes, plot_series, save, set_axes
from wadati.inversion import invert_curve, polynomial_curve
from wadati.papers import load_table

# Each row is a phase, the end of one piece, and then its coefficients of 1, Δ, Δ² and Δ³.
pieces = load_table("masatsuka-1949/curves")

ax = set_axes(
    new_axes(),
    xlabel="Distance " + Math(r"\mathit{\Delta}") + " (km)",
    ylabel="Deepest point " + Math("h_S") + " (km)",
)
set_axes(ax, xlim=(0, 2250), ylim=(245, 0))
for phase, name in [("P", "table-7"), ("S", "table-8")]:
    curve = polynomial_curve({row.end_km: row[2:] for row in pieces.where(phase=phase)})
    profile = invert_curve(curve, radius_km=6367)
    printed = load_table(f"masatsuka-1949/{name}")
    plot_series(profile.distance_km, profile.depth_km, key=f"{phase}, recomputed", ax=ax)
    points = printed["distance_km"], printed["depth_km"]
    plot_series(*points, kind="points", key=f"{phase}, as printed", ax=ax)
save(ax, "masatsuka_1949_fig5_deepest_points.png")
