"""
Masatsuka (1949), Figure 3: the geometry of a ray
=================================================

A sketch, not to the scale of the crust. The ray from the source H to the station O is deepest at
S, at a distance r from the Earth's centre C. Redrawn from the text.
"""

from wadati.conformal import Affine, earth_map
from wadati.figures import draw, label, new_axes, save, set_axes
from wadati.geometry import Arc, Point, Segment, intersect, point_on, reflect, rotate
from wadati.rays import Model

radius, distance = 6367, 7000
(ray,) = Model([0, 3000], vp=[8, 13], radius_km=radius).arrivals("P", 0, distance)

# Roll the flat ground into a round Earth, with the ray's middle at the top.
to_earth = Affine(1j) @ earth_map(radius) @ Affine(1, -0.5j * distance)
path = reflect(to_earth(ray), Segment((0, 0), (0, 1)))
c, h, o, top = Point(0, 0), point_on(path, 0), point_on(path, 1), Point(0, radius)
(s,) = intersect(path, Segment(c, top)).points

ax = set_axes(new_axes(aspect=1), xlim=(-4400, 4400), ylim=(-600, 7100), hidden=True)
set_axes(ax, title="A sketch, not to scale")
draw(Arc.about(c, rotate(o, -6), rotate(h, 6)), ax=ax, linewidth=1.4)
draw(path, ax=ax)
draw(Segment(c, h), Segment(c, o), ax=ax, text="r₀", linewidth=0.5)
draw(Segment(c, s), ax=ax, text="r", linewidth=0.5)
draw(Segment(s, top), ax=ax, text="hₛ", linestyle=":")
draw(c, h, o, s, ax=ax)
for name, point in {"C": c, "H": h, "O": o, "S": s, "Δ": top}.items():
    label(point, name, ax=ax)
save(ax, "masatsuka_1949_fig3_ray.png")
