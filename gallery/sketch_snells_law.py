"""
Snell's law
===========

A ray meets a faster medium. The reflected ray is its mirror image in the normal, and the refracted
ray bends away from the normal, so that the sine of each angle over its speed is the same.
"""

from math import asin, degrees, radians, sin

from wadati.figures import Math, draw, label, mark_angle, save, set_axes, shade
from wadati.geometry import Line, Point, Segment, midpoint, perpendicular, reflect, rotate

slow, fast, incidence = 4.5, 6.3, 36
refraction = degrees(asin(fast / slow * sin(radians(incidence))))

o, up, west = Point(0, 0), Point(0, 1), Point(-1, 0)
interface = Line.through(west, o)
down = reflect(up, interface)
source = rotate(up, incidence, o)
reflected, refracted = reflect(source, perpendicular(o, interface)), rotate(down, refraction, o)

ax = draw(Segment(source, o), Segment(o, reflected), Segment(o, refracted), arrows=0.55)
draw(interface, ax=ax)
draw(Segment(up, down), ax=ax, linestyle=(0, (5, 3)), linewidth=0.5)
shade(interface, side="below", ax=ax)
mark_angle(up, o, source, ax=ax, size=24, text=Math("i_1"))
mark_angle(up, o, reflected, ax=ax, size=24, text=Math("i_1"))
mark_angle(down, o, refracted, ax=ax, size=20, arcs=2, text=Math("i_2"))
label(west, Math("v_1"), ax=ax, side="above")
label(west, Math("v_2 > v_1"), ax=ax, side="below")
law = Math(r"\dfrac{\sin i_1}{v_1} = \dfrac{\sin i_2}{v_2}")
label(midpoint(west, down), law, ax=ax, side="centre")
label(source, "incident", ax=ax, side="above")
label(reflected, "reflected", ax=ax, side="above")
label(refracted, "refracted", ax=ax, side="below")
set_axes(ax, xlim=(-1.25, 1.25), ylim=(-1, 1.05))
save(ax, "sketch_snells_law.png")
