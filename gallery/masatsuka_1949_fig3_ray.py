"""
Masatsuka (1949), Figure 3: the geometry of a ray
=================================================

A sketch, not to the scale of the crust. The ray from the source H to the station O is deepest at
S, at a distance r from the Earth's centre C. Redrawn from the text.
"""

from wadati.conformal import Affine, earth_map
from wadati.figures import Math, draw, label, mark_arrows, save
from wadati.geometry import Arc, Point, Segment, homothety, intersect, point_on, reflect, rotate
from wadati.rays import Model

radius, distance = 6367, 7000
(ray,) = Model([0, 3000], vp=[8, 13], radius_km=radius).arrivals("P", 0, distance)

# Roll the flat ground into a round Earth, with the ray's middle at the top.
to_earth = Affine(1j) @ earth_map(radius) @ Affine(1, -0.5j * distance)
path = reflect(to_earth(ray), Segment((0, 0), (0, 1)))
c, h, o, top = Point(0, 0), point_on(path, 0), point_on(path, 1), Point(0, radius)
(s,) = intersect(path, Segment(c, top)).points

ax = draw(Arc.about(c, rotate(o, -6), rotate(h, 6)), linewidth=1.4, title="A sketch, not to scale")
draw(path, ax=ax, arrows=[0.25, 0.75])
draw(Segment(c, h), Segment(c, o), ax=ax, text=Math("r_0"), side="left", linewidth=0.5)
draw(Segment(c, s), ax=ax, text=Math("r"), side="right", linewidth=0.5)
draw(Segment(s, top), ax=ax, text=Math("h_S"), side="right", linestyle=":")
draw(c, h, o, s, ax=ax)
for name, point, side in (("C", c, "below"), ("H", h, 260), ("O", o, 280), ("S", s, "below left")):
    label(point, Math(name), side=side, ax=ax)

# The distance is measured along the surface.
span = Arc.about(c, homothety(o, 1.08), homothety(h, 1.08))
draw(span, ax=ax, text=Math(r"\mathit{\Delta}"), side="above", linewidth=0.5, arrows=1.0)
mark_arrows(span, ax=ax, at=1, reverse=True)
save(ax, "masatsuka_1949_fig3_ray.png")
