"""
Wadati (1925), Figure 2: the bisector misses the epicentre
==========================================================

The bisector at the focus F divides AB in the ratio of the S-P times, at D. The plane method takes
D for the epicentre O, which is right only if the triangle is isosceles. Redrawn from the text.
"""

from wadati.figures import draw, label, mark_angle, new_axes, save, set_axes
from wadati.geometry import Point, Segment

a, b, focus = Point(0, 0), Point(70, 0), Point(12, 35)
epicentre = Point(focus.x, 0)
share = focus.distance(a) / (focus.distance(a) + focus.distance(b))
foot = Point(share * b.x, 0)

ax = new_axes(aspect=0.7)
set_axes(ax, xlabel="Distance (km)", ylabel="Depth (km)", xlim=(-8, 78), ylim=(43, -9))
draw(Segment(a, b), Segment(a, focus), Segment(b, focus), a, b, focus, epicentre, foot, ax=ax)
draw(Segment(focus, foot), ax=ax, linestyle="--")
draw(Segment(focus, epicentre), ax=ax, linestyle=":")
mark_angle(a, focus, foot, ax=ax, radius=9)
mark_angle(foot, focus, b, ax=ax, radius=10.5)
mark_angle(a, epicentre, focus, ax=ax, radius=2.5)
for name, point in {"A": a, "B": b, "F": focus, "O": epicentre, "D": foot}.items():
    label(point, name, ax=ax)
save(ax, "wadati_1925_fig2_bisector.png")
