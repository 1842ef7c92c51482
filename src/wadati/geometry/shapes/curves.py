"""To be written."""

Curve = NotImplemented
Spiral = NotImplemented
