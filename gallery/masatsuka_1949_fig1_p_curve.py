"""
Masatsuka (1949), Figure 1: the mean P curve
============================================

Three polynomial pieces run through the legible readings of four shallow earthquakes. Panel (b)
enlarges the first 400 km. Redrawn from the text.
"""

import numpy as np

from wadati.figures import Math, new_panels, plot_series, save, set_axes, set_legend
from wadati.inversion import polynomial_curve
from wadati.papers import load_table

# Each row is a phase, the end of one piece, and then its coefficients of 1, Δ, Δ² and Δ³.
pieces = load_table("masatsuka-1949/curves")
p = polynomial_curve({row.end_km: row[2:] for row in pieces.where(phase="P")})
readings = load_table("masatsuka-1949/table-2")
distance = np.linspace(0, 2180, 437)

axes = new_panels(2, letters=True)
for ax, reach, top in zip(axes, (2600, 400), (320, 65), strict=True):
    set_axes(
        ax,
        xlabel="Distance " + Math(r"\mathit{\Delta}") + " (km)",
        ylabel="P time (s)",
        xlim=(0, reach),
        ylim=(0, top),
    )
    plot_series(distance, p.time_s(distance), key="Mean curve", ax=ax, linewidth=0.7)
    for event in ("Ito", "North Izu", "Taiwan", "Fukui"):
        rows = readings.where(event=event)
        plot_series(rows["distance_km"], rows["time_s"], kind="points", key=event, ax=ax)
set_legend(axes)
save(axes, "masatsuka_1949_fig1_p_curve.png")
