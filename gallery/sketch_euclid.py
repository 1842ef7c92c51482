"""
Euclid I.1: an equilateral triangle
===================================

Two circles, each about one end of AB and through the other, cross at the third corner.
"""

from wadati.figures import mark_equal, plot_sketch, save
from wadati.geometry import Circle, Sketch, Triangle, intersect

sketch = Sketch()
a, b = sketch.point("A", 0, 0), sketch.point("B", 4, 0)
sketch["C"] = intersect(Circle.about(a, b), Circle.about(b, a)).points[1]
triangle = Triangle(a, b, sketch["C"])
sketch.mark(triangle, role="result")

print(*sketch.instructions(), sep="\n")
save(mark_equal(triangle, ax=plot_sketch(sketch), size=7), "sketch_euclid.png")
