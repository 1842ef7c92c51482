"""
Kawasumi and Honma (1935), Figure 4: the triplication
=====================================================

A jump at 450 km gives three arrivals from about 13° to 26°. The points are the paper's own times
for the upper and lower branches. Redrawn from the text.
"""

from wadati import load_model
from wadati.figures import Math, plot_series, plot_travel_times, save, set_axes, set_legend
from wadati.papers import load_table

degree, speed = 111.195, 10
branches = load_model("kawasumi-honma-1935").branches("P", 0, 28 * degree)
mantle = [branch for branch in branches if branch.deepest_km.max() > 40]

ax = plot_travel_times(
    mantle, reduction_km_s=speed, span_km=(10 * degree, 28 * degree), km_per_degree=degree
)
for branch in ("upper", "lower"):
    rows = load_table("kawasumi-honma-1935/times").where(branch=branch, degrees=(10, 28))
    distance = rows["degrees"] + rows["minutes"] / 60
    reduced = rows["time_s"] - distance * degree / speed
    plot_series(distance, reduced, kind="points", key=f"{branch.title()} branch, as printed", ax=ax)
delta = Math(r"\mathit{\Delta}")
set_axes(ax, xlabel="Distance " + delta + " (°)")
set_axes(ax, ylabel="Reduced time " + Math("T - ") + delta + " / (10 km/s) (s)")
set_legend(ax, rename={"turning": "Turning rays", "reflected": "Reflected rays"})
save(ax, "kawasumi_honma_1935_fig4_triplication.png")
