"""
Wadati (1925), Figure 3: the scatter of epicentres
==================================================

Gifu with each three of the other six stations gives one hypocentre. The paper takes their middle,
10 km north-east of Gifu and 35 km deep. Redrawn from the text.
"""

from itertools import combinations

from wadati import construct, load_example
from wadati.figures import draw, new_axes, plot_series, save, set_axes

gifu, *others = load_example("gifu-1925")[0]
sets = [construct([gifu, *three], check=False) for three in combinations(others, 3)]
east, north = zip(*(one.epicentre for one in sets if one.status == "ok"), strict=True)

ax = set_axes(new_axes(columns=1.5, aspect=1.1), xlim=(-70, 115), ylim=(-90, 100))
set_axes(ax, title=f"{len(east)} of {len(sets)} sets of four stations give an epicentre")
draw(gifu, *others, ax=ax, marker="^", markersize=6)
plot_series(east, north, kind="points", key="Recomputed", ax=ax, marker="x")
plot_series(7.1, 7.1, kind="points", key="As printed", ax=ax, marker="o", markersize=7)
save(ax, "wadati_1925_fig3_scatter.png")
