"""To be written."""

coaxal_circle = NotImplemented
orthogonal_circle = NotImplemented
coaxal_pencil = NotImplemented
orthogonal_pencil = NotImplemented
