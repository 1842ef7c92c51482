"""
Wadati (1925), Figure 2: the bisector misses the epicentre
==========================================================

The bisector at the focus F divides AB in the ratio of the S-P times, at D. The plane method takes
D for the epicentre O, which is right only if the triangle is isosceles. Redrawn from the text.
"""

from wadati.figures import draw, label, mark_angle, new_axes, save, set_axes
from wadati.geometry import Point, Segment, angle_bisector, foot, intersect

a, b, focus = Point(0, 0), Point(70, 0), Point(12, 35)
ground = Segment(a, b)
epicentre = foot(focus, ground)
(d,) = intersect(angle_bisector(a, focus, b), ground).points

ax = new_axes(aspect=0.7)
set_axes(ax, xlabel="Distance (km)", ylabel="Depth (km)", xlim=(-8, 78), ylim=(43, -9))
draw(ground, Segment(a, focus), Segment(b, focus), a, b, focus, epicentre, d, ax=ax)
draw(Segment(focus, d), ax=ax, linestyle="--")
draw(Segment(focus, epicentre), ax=ax, linestyle=":")
mark_angle(a, focus, d, ax=ax, radius=9)
mark_angle(d, focus, b, ax=ax, radius=10.5)
mark_angle(a, epicentre, focus, ax=ax, radius=2.5)
for name, point in {"A": a, "B": b, "F": focus, "O": epicentre, "D": d}.items():
    label(point, name, ax=ax)
save(ax, "wadati_1925_fig2_bisector.png")
