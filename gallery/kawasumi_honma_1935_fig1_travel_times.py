"""
Kawasumi and Honma (1935), Figure 1: the travel-time curve
==========================================================

The cubic was fitted out to 18°, and its readings are not printed. Beyond 20° the curves of other
earthquakes bend away from it. Time is reduced by 11 s per degree to show the bend. Redrawn from
the text.
"""

import numpy as np

from wadati.figures import Math, new_axes, plot_series, save, set_axes, set_legend
from wadati.papers import load_table


def reduced_cubic(degrees):
    return 14.337 * degrees - 0.00217 * degrees**3 - 11 * degrees


fitted, beyond = np.linspace(0, 18, 91), np.linspace(18, 30, 61)
others = load_table("kawasumi-honma-1935/table-3")
degrees = others["distance_deg"]

ax = new_axes(columns=1.5, aspect=0.65)
delta = Math(r"\mathit{\Delta}")
set_axes(ax, xlabel="Distance " + delta + " (°)", xlim=(0, 30))
set_axes(ax, ylabel="Reduced time " + Math("T - 11") + delta + " (s)", ylim=(0, 55))
cubic = Math(r"T = 14.337\,\mathit{\Delta} - 0.00217\,\mathit{\Delta}^3")
plot_series(fitted, reduced_cubic(fitted), key=cubic, ax=ax)
plot_series(beyond, reduced_cubic(beyond), key="The same, continued", ax=ax)
for name, column in [
    ("Jeffreys and Bullen", "jeffreys_bullen_s"),
    ("Mean curve " + Math("M") + ", less 7.9 s", "mean_s"),
]:
    plot_series(degrees, others[column] - 11 * degrees, kind="points", key=name, ax=ax)
set_legend(ax, where="lower right")
save(ax, "kawasumi_honma_1935_fig1_travel_times.png")
