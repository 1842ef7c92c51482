"""To be written."""

Polygon = NotImplemented
