"""
Sagisaka and Takehana (1935), Figure 3: depth from S-P at the epicentre
=======================================================================

Go across from the S-P time to the curve, and down to the depth. Redrawn from the text.
"""

import numpy as np

from wadati import load_model
from wadati.figures import Math, new_axes, plot_series, save, set_axes
from wadati.papers import load_table
from wadati.rays import depth_from_sp

model = load_model("sagisaka-takehana-1935")
depth = np.linspace(0, 500, 101)
printed = load_table("sagisaka-takehana-1935/table-4").where(distance_km=0)
found = float(depth_from_sp(model, 30).depth_km)

ax = set_axes(
    new_axes(),
    xlabel="Depth of the focus " + Math("h") + " (km)",
    ylabel="S−P at the epicentre (s)",
)
set_axes(ax, xlim=(0, 520), ylim=(0, 50))
plot_series(depth, model.sp_time(depth, 0), key="From Table 2", ax=ax)
plot_series(printed["depth_km"], printed["sp_s"], kind="points", key="Table 4", ax=ax)
plot_series([0, found], 30, kind="guide", text="30 s", ax=ax)
plot_series(found, [0, 30], kind="guide", text=Math("h") + f" = {found:.0f} km", ax=ax)
save(ax, "sagisaka_takehana_1935_fig3_depth_from_sp.png")
