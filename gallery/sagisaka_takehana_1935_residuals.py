"""
Sagisaka and Takehana (1935), Table 3 against Table 2
=====================================================

As transcribed, the two tables disagree. Far out, the S times of Table 3 are up to 13 s later than
the speeds of Table 2 allow, and inverting them gives a slower mantle.
"""

from wadati import load_model
from wadati.figures import Math, new_panels, plot_series, save, set_axes
from wadati.inversion import fit_curve, invert_curve
from wadati.papers import load_table

model = load_model("sagisaka-takehana-1935")
speeds = load_table("sagisaka-takehana-1935/table-2")
times = load_table("sagisaka-takehana-1935/table-3").legible("time_s")
left, right = new_panels(2, letters=True)

set_axes(
    left,
    xlabel="Distance " + Math(r"\mathit{\Delta}") + " (km)",
    ylabel="Table 3 − time from Table 2 (s)",
    xlim=(0, 1500),
)
set_axes(left, ylim=(-4, 16), title="S times")
plot_series([0, 1500], 0, kind="guide", ax=left)
for depth in (0, 40, 200, 500):
    rows = times.where(depth_km=depth)
    late = rows["time_s"] - model.first_arrival("S", depth, rows["distance_km"])
    plot_series(rows["distance_km"], late, key=Math("h") + f" = {depth} km", ax=left)

surface = times.where(depth_km=0)
profile = invert_curve(fit_curve(surface["distance_km"], surface["time_s"]))
set_axes(
    right,
    xlabel="Speed " + Math(r"v_\mathrm{S}") + " (km/s)",
    ylabel="Depth (km)",
    xlim=(1.8, 5),
    ylim=(200, 0),
)
set_axes(right, title="S speeds")
plot_series(speeds["vs"], speeds["depth_km"], key="Table 2", ax=right, marker="o", markersize=2.5)
plot_series(profile.velocity_km_s, profile.depth_km, key="Table 3, inverted", ax=right)
save(left, "sagisaka_takehana_1935_residuals.png")
