"""
Two orthogonal pencils
======================

The Apollonius circles of A and B, one for each ratio of distances, cut every circle through A and
B at right angles.
"""

from wadati.figures import plot_sketch, save
from wadati.geometry import Sketch, coaxal_pencil, orthogonal_pencil

sketch = Sketch()
a, b = sketch.point("A", -1, 0), sketch.point("B", 1, 0)
sketch.mark(coaxal_pencil(a, b, 11), role="main")
sketch.mark(orthogonal_pencil(a, b, 8), role="construction")

save(plot_sketch(sketch), "sketch_pencils.png")
