"""
Sagisaka and Takehana (1935), Figure 1: S-P curves of deep earthquakes
======================================================================

The observations are lost, so the curves for five depths are computed from the speeds of Table 2.
Redrawn from the text.
"""

import numpy as np

from wadati import load_model
from wadati.figures import Math, new_axes, plot_series, save, set_axes

model = load_model("sagisaka-takehana-1935")
distance = np.linspace(0, 1100, 111)

ax = new_axes(columns=1.5, aspect=0.75)
set_axes(
    ax,
    xlabel="Epicentral distance " + Math(r"\mathit{\Delta}") + " (km)",
    ylabel="S−P time (s)",
    xlim=(0, 1100),
    ylim=(0, 120),
)
for depth in (500, 400, 300, 200, 100):
    plot_series(distance, model.sp_time(depth, distance), key=Math("h") + f" = {depth} km", ax=ax)
save(ax, "sagisaka_takehana_1935_fig1_sp_curves.png")
