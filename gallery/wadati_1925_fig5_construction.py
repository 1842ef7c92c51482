"""
Wadati (1925), Figure 5: the construction
=========================================

The common chords of three Apollonius circles cross at the epicentre. Half the shortest chord
through it is the depth, for which the paper measures 34 km. Redrawn from the text.
"""

from itertools import combinations

from wadati import load_example
from wadati.figures import draw, label, mark_angle, new_axes, save, set_map
from wadati.geometry import Line, Segment, apollonius, common_chord, intersect, radical_centre

gifu, *others = load_example("gifu-1925")[0].select("Gifu", "Nagoya", "Hikone", "Takayama")
circles = [apollonius(gifu, other, gifu.sp_s / other.sp_s) for other in others]
chords = [common_chord(*pair) for pair in combinations(circles, 2)]
epicentre = radical_centre(*circles)
shortest = circles[0].shortest_chord(epicentre)
depth = Segment(epicentre, shortest.end)

ax = new_axes(columns=1.5, aspect=1.1)
draw(gifu, *others, ax=ax, marker="^", markersize=6)
set_map(ax, latitudes=(34.8, 36.27), longitudes=(136.0, 137.6))
for circle, other, dashes in zip(circles, others, ["-", "--", "-."], strict=True):
    draw(circle, ax=ax, linestyle=dashes)
    rim = intersect(circle, Line.through(epicentre, circle.centre)).points
    label(max(rim, key=epicentre.distance), f"Gifu–{other.name}", ax=ax)
draw(*chords, ax=ax, color="0.55")
draw(shortest, Segment(circles[0].centre, epicentre), ax=ax, linewidth=0.5)
draw(circles[0].centre, ax=ax, marker="+")
draw(depth, ax=ax, text=f"depth\n{depth.length:.1f} km", linewidth=2)
mark_angle(circles[0].centre, epicentre, shortest.start, ax=ax, radius=3.5)
draw(epicentre, ax=ax, text="epicentre", marker="*", markersize=9)
save(ax, "wadati_1925_fig5_construction.png")
