"""To be written."""

tangents = NotImplemented
common_tangents = NotImplemented
pole = NotImplemented
polar = NotImplemented
tangent_circles = NotImplemented
