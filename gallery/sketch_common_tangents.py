"""
The common tangents of two circles
==================================

The outer pair and the inner pair cross at the two centres of similitude, which divide the line of
centres in the ratio of the radii.
"""

from wadati.figures import plot_sketch, save
from wadati.geometry import Circle, Line, Sketch, common_tangents, intersect

sketch = Sketch()
a, b = sketch.point("A", 0, 0), sketch.point("B", 7, 0)
large, small = Circle(a, 3), Circle(b, 1.2)
tangents = common_tangents(large, small)
sketch.mark(large, small, tangents, role="main")
sketch["E"], sketch["I"] = intersect(*tangents[:2]), intersect(*tangents[2:])
Line.through(a, b)

save(plot_sketch(sketch), "sketch_common_tangents.png")
