"""To be written."""

Ellipse = NotImplemented
Parabola = NotImplemented
Hyperbola = NotImplemented
