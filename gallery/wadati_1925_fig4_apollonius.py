"""
Wadati (1925), Figure 4: one Apollonius circle
==============================================

Every point P of the circle has PA / PB = t₁ / t₂. Its centre C lies beyond the nearer station A.
The numbers are those of Gifu and Nagoya. Redrawn from the text.
"""

from wadati.figures import draw, label, new_axes, save, set_axes
from wadati.geometry import Point, Segment, apollonius, point_on

a, b = Point(0, 0), Point(31, 0)
circle = apollonius(a, b, 4.4 / 6.6)
c, p = circle.centre, point_on(circle, 62)

ax = new_axes(aspect=0.9)
set_axes(ax, xlabel="Along AB (km)", ylabel="Across AB (km)", xlim=(-68, 42), ylim=(-44, 44))
set_axes(ax, title=f"CA = {c.distance(a):.1f} km, CP = {circle.radius:.1f} km")
draw(circle, Segment(c, b), Segment(p, a), Segment(p, b), a, b, c, p, ax=ax)
draw(Segment(c, p), ax=ax, linestyle="--")
for name, point in {"A": a, "B": b, "C": c, "P": p}.items():
    label(point, name, ax=ax)
save(ax, "wadati_1925_fig4_apollonius.png")
