"""
The Euler line
==============

The circumcentre O, the centroid G and the orthocentre H lie on one line. The incentre I does not.
"""

from wadati.figures import plot_sketch, save
from wadati.geometry import Line, Segment, Sketch, Triangle, foot

sketch = Sketch()
a, b, c = sketch.point("A", 0, 0), sketch.point("B", 10, 0), sketch.point("C", 2, 5.2)
triangle = Triangle(a, b, c)
sketch.mark(triangle, triangle.circumcircle, triangle.incircle, role="main")
sketch["O"], sketch["G"] = triangle.circumcentre, triangle.centroid
sketch["H"], sketch["I"] = triangle.orthocentre, triangle.incentre
for corner, side in (a, Segment(b, c)), (b, Segment(c, a)), (c, Segment(a, b)):
    Segment(corner, foot(corner, side))
sketch.mark(Line.through(sketch["O"], sketch["H"]), role="result", label="Euler line")

save(plot_sketch(sketch), "sketch_euler_line.png")
