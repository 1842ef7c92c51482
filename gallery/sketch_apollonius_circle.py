"""
The Apollonius circle, by division
==================================

C and D divide AB internally and externally in one ratio. Every point P of the circle on CD has its
distances from A and B in that ratio, and PC and PD halve the angles at P.
"""

from wadati.figures import mark_angle, plot_sketch, save
from wadati.geometry import Circle, Segment, Sketch, divide, midpoint, point_on

sketch = Sketch()
a, b, ratio = sketch.point("A", 0, 0), sketch.point("B", 6, 0), sketch.number("ratio", 2)
sketch["C"] = c = divide(a, b, ratio)
sketch["D"] = d = divide(a, b, ratio, external=True)
circle = Circle.about(midpoint(c, d), c)
sketch["P"] = p = point_on(circle, 115)
sketch.mark(circle, role="result")
sketch.mark(Segment(a, d), Segment(p, a), Segment(p, b), role="main")
sketch.mark(Segment(p, c), Segment(p, d), role="construction")

ax = plot_sketch(sketch, title="")
mark_angle(a, p, c, ax=ax, size=24, ticks=1)
mark_angle(c, p, b, ax=ax, size=27, ticks=1)
mark_angle(c, p, d, ax=ax, size=7)
save(ax, "sketch_apollonius_circle.png")
