"""
The marks of school geometry
============================

Compass arcs, equal lengths and angles, parallels, right, directed and reflex angles, dimensions and
hatching. The marks take a sketch's items and plain shapes alike.
"""

from wadati.figures import (
    Math,
    draw,
    mark_angle,
    mark_compass,
    mark_equal,
    mark_length,
    mark_parallel,
    new_panels,
    save,
    shade,
)
from wadati.geometry import (
    Arc,
    Circle,
    Point,
    Polygon,
    Segment,
    Sketch,
    Triangle,
    intersect,
    midpoint,
    point_on,
    reflect,
)

left, middle, right = new_panels(3, aspect=0.33)

sketch = Sketch()
a, b = sketch.point("A", 0, 0), sketch.point("B", 4, 0)
sketch["C"] = c = intersect(Circle(a, 4.6), Circle(b, 4.6)).points[1]
sketch["M"] = m = midpoint(a, b)
draw(Triangle(a, b, c), Segment(c, m), c, ax=left, markersize=2.5)
draw(a, b, m, ax=left, markersize=2.5, side="below")
for centre in a, b:
    mark_compass(centre, c, ax=left, size=36)
    mark_angle(c, centre, m, ax=left, size=14, ticks=1)
mark_equal(Segment(a, c), Segment(b, c), ax=left, ticks=2)
mark_equal(Segment(a, m), Segment(m, b), ax=left)
mark_angle(b, m, c, ax=left, size=6)

p, q, r = Point(0, 0), Point(4, 0), Point(5.4, 3.6)
s = reflect(q, midpoint(p, r))
parallelogram = Polygon(p, q, r, s)
draw(parallelogram, ax=middle)
draw(Segment(q, s), ax=middle, linewidth=0.5)
mark_parallel(parallelogram.sides[::2], ax=middle)
mark_parallel(parallelogram.sides[1::2], ax=middle, ticks=2)
for arms in (p, q, s), (r, s, q):
    mark_angle(*arms, ax=middle, size=12, arcs=2, text=Math(r"\alpha"))
mark_length(p, q, ax=middle, side="below", text=Math("b"))

circle = Circle((0, 0), 2)
o, start, end = circle.centre, point_on(circle, -15), point_on(circle, 85)
draw(circle, Segment(o, start), Segment(o, end), ax=right)
shade(Arc.about(o, start, end), ax=right, hatch="////")
draw(Segment(o, start), ax=right, text=Math("r"), side="below")
mark_angle(end, o, start, ax=right, size=11, reflex=True, directed=True, text=Math(r"\theta"))
save(left, "sketch_school_marks.png")
