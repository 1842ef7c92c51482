"""
Sagisaka and Takehana (1935), Figure 2: S time at the epicentre
===============================================================

The slope of vertical travel time against depth is the slowness at that depth, which is how the
paper finds its S speeds. Redrawn from the text.
"""

import numpy as np

from wadati import load_model
from wadati.figures import Math, new_axes, plot_series, save, set_axes
from wadati.papers import load_table

depth = np.linspace(0, 500, 101)
time = load_model("sagisaka-takehana-1935").first_arrival("S", depth, 0)
printed = load_table("sagisaka-takehana-1935/table-3").where(distance_km=0)

ax = set_axes(
    new_axes(),
    xlabel="Depth of the focus " + Math("h") + " (km)",
    ylabel="S time at the epicentre (s)",
)
set_axes(ax, xlim=(0, 520), ylim=(0, 115))
plot_series(depth, time, key="From Table 2", ax=ax)
plot_series(printed["depth_km"], printed["time_s"], kind="points", key="Table 3", ax=ax)
save(ax, "sagisaka_takehana_1935_fig2_vertical_times.png")
