"""
Wadati (1925), Figure 6: S-P against distance
=============================================

With k = 8.26 km/s each depth gives a hyperbola. Omori's rule, dashed, ignores depth: its S-P is
too short near the epicentre and too long further out. Redrawn from the text.
"""

import numpy as np

from wadati.figures import Math, new_axes, plot_series, save, set_axes
from wadati.hypocentre import omori_distance, sp_time

ax = set_axes(
    new_axes(aspect=0.9),
    xlabel="Epicentral distance " + Math(r"\mathit{\Delta}") + " (km)",
    ylabel="S−P time (s)",
)
set_axes(ax, xlim=(0, 100), ylim=(0, 14))
distance = np.linspace(0, 100, 101)
for depth, pen in [(20, 3), (30, 0), (40, 2)]:
    name = Math("h") + f" = {depth} km"
    plot_series(distance, sp_time(depth, distance, k=8.26), pen=pen, key=name, ax=ax)
plot_series(omori_distance([0, 14]), [0, 14], pen=1, key="Omori’s rule", ax=ax)
save(ax, "wadati_1925_fig6_sp_curves.png")
