"""
Wadati (1925), Figure 2: the bisector misses the epicentre
==========================================================

The bisector at the focus F divides AB in the ratio of the S-P times, at D. The plane method takes
D for the epicentre O, which is right only if the triangle is isosceles. Redrawn from the text.
"""

from wadati.figures import Math, draw, label, mark_angle, new_axes, save, set_axes
from wadati.geometry import Point, Segment, angle_bisector, foot, intersect

a, b, focus = Point(0, 0), Point(70, 0), Point(12, 35)
ground = Segment(a, b)
epicentre = foot(focus, ground)
(d,) = intersect(angle_bisector(a, focus, b), ground).points

ax = draw(ground, a, b, focus, epicentre, d, ax=new_axes(aspect=0.7), axes="section")
set_axes(ax, xlim=(-8, 78), ylim=(43, -9))
draw(Segment(focus, a), ax=ax, arrows=0.6, text=Math("k t_1"), side="left")
draw(Segment(focus, b), ax=ax, arrows=0.6, text=Math("k t_2"), side="below")
draw(Segment(focus, d), ax=ax, linestyle="--", linewidth=0.6)
draw(Segment(focus, epicentre), ax=ax, linestyle=":", linewidth=0.6)
mark_angle(a, focus, d, ax=ax, size=22, arcs=2)
mark_angle(d, focus, b, ax=ax, size=27, arcs=2)
mark_angle(d, epicentre, focus, ax=ax, size=5)
for name, point in {"A": a, "B": b, "O": epicentre, "D": d}.items():
    label(point, Math(name), ax=ax, side="above")
label(focus, Math("F"), ax=ax, side="below")
save(ax, "wadati_1925_fig2_bisector.png")
