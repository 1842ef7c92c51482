"""
Masatsuka (1949), Figure 3: the geometry of a ray
=================================================

A sketch, not to the scale of the crust. The ray from the source H to the station O is deepest at
S, at a distance r from the Earth's centre C. Redrawn from the text.
"""

import numpy as np

from wadati.figures import draw, label, new_axes, plot_series, save, set_axes
from wadati.geometry import Point, Segment
from wadati.rays import Model

radius, distance = 6367, 7000
(ray,) = Model([0, 3000], vp=[8, 13], radius_km=radius).arrivals("P", 0, distance)


def place(along, depth):
    angle = (along - distance / 2) / radius
    return (radius - depth) * np.sin(angle), (radius - depth) * np.cos(angle)


path = ray.path()
c, h, o = Point(0, 0), Point(*place(0, 0)), Point(*place(distance, 0))
s, top = Point(*place(distance / 2, ray.deepest_km)), Point(0, radius)

ax = set_axes(new_axes(aspect=1), xlim=(-4400, 4400), ylim=(-600, 7100), hidden=True)
set_axes(ax, title="A sketch, not to scale")
plot_series(*place(np.linspace(-700, distance + 700, 200), 0), pen=0, ax=ax, linewidth=1.4)
plot_series(*place(path.distance_km, path.depth_km), pen=0, ax=ax)
draw(Segment(c, h), Segment(c, o), ax=ax, text="r₀", linewidth=0.5)
draw(Segment(c, s), ax=ax, text="r", linewidth=0.5)
draw(Segment(s, top), ax=ax, text="hₛ", linestyle=":")
draw(c, h, o, s, ax=ax)
for name, point in {"C": c, "H": h, "O": o, "S": s, "Δ": top}.items():
    label(point, name, ax=ax)
save(ax, "masatsuka_1949_fig3_ray.png")
