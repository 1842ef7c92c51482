"""
Sagisaka and Takehana (1935), Figure 1: S-P curves of deep earthquakes
======================================================================

The observations are lost, so the curves for five depths are computed from the speeds of Table 2.
Redrawn from the text.
"""

import numpy as np

from wadati import load_model
from wadati.figures import label, new_axes, plot_series, save, set_axes

model = load_model("sagisaka-takehana-1935")
distance = np.linspace(0, 1100, 111)

ax = new_axes(columns=1.5, aspect=0.75)
set_axes(
    ax, xlabel="Epicentral distance (km)", ylabel="S−P time (s)", xlim=(0, 1100), ylim=(0, 120)
)
for depth in (100, 200, 300, 400, 500):
    sp = model.sp_time(depth, distance)
    plot_series(distance, sp, pen=0, ax=ax)
    label((10, sp[1]), f"{depth} km", ax=ax)
save(ax, "sagisaka_takehana_1935_fig1_sp_curves.png")
