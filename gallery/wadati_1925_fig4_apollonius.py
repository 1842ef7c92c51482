"""
Wadati (1925), Figure 4: one Apollonius circle
==============================================

Every point P of the circle has PA / PB = t₁ / t₂. Its centre C lies beyond the nearer station A.
The numbers are those of Gifu and Nagoya. Redrawn from the text.
"""

from wadati.figures import Math, draw, label, mark_length, new_axes, save
from wadati.geometry import Point, Segment, apollonius, point_on

a, b = Point(0, 0), Point(31, 0)
circle = apollonius(a, b, 4.4 / 6.6)
c, p = circle.centre, point_on(circle, 62)

ax = new_axes(aspect=0.9)
draw(circle, ax=ax, linewidth=1.2)
draw(Segment(c, b), a, b, c, p, ax=ax, linewidth=0.6)
draw(Segment(p, a), ax=ax, text=Math("k t_1"), side="left")
draw(Segment(p, b), ax=ax, text=Math("k t_2"), side="above")
draw(Segment(c, p), ax=ax, linestyle="--", text=f"{circle.radius:.1f} km", side="left")
for ends in (c, a), (a, b):
    mark_length(*ends, ax=ax, side="below", offset=16, text=f"{Segment(*ends).length:.1f} km")
for name, point, side in ("A", a, "above right"), ("B", b, "right"), ("C", c, "left"), ("P", p, 75):
    label(point, Math(name), ax=ax, side=side)
save(ax, "wadati_1925_fig4_apollonius.png")
