"""
Wadati (1925), the Kanto depths against the printed ones
========================================================

Twelve of the depths come back within 4.5 km, the grey lines. Events 13 to 15 come out far
shallower than printed.
"""

from wadati import construct, load_example
from wadati.figures import new_axes, plot_series, save, set_axes
from wadati.papers import load_table

depths = [construct(event, k=8.26).depth_km for event in load_example("kanto-1925")]
residuals = load_table("wadati-1925/kanto-depths")["depth_km"] - depths

ax = set_axes(new_axes(), xlabel="Event number", ylabel="Printed − recomputed depth (km)")
set_axes(ax, xlim=(0, 16), ylim=(-8, 17))
for level, name in [(-4.5, "−4.5 km"), (4.5, "+4.5 km")]:
    plot_series([0, 16], level, kind="guide", text=name, ax=ax)
plot_series(range(1, 16), residuals, kind="points", ax=ax)
save(ax, "wadati_1925_kanto_residuals.png")
