"""
The problem of Apollonius
=========================

Eight circles touch three that lie apart. Each has every given circle either inside it or outside.
"""

from wadati.figures import plot_sketch, save
from wadati.geometry import Circle, Sketch, tangent_circles

sketch = Sketch()
a, b, c = sketch.point("A", 0, 0), sketch.point("B", 7, 0.5), sketch.point("C", 2.8, 6)
given = Circle(a, 1.7), Circle(b, 1.2), Circle(c, 0.9)
sketch.mark(given, role="region")
sketch.mark(tangent_circles(*given), role="main")

save(plot_sketch(sketch), "sketch_tangent_circles.png")
