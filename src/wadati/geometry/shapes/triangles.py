"""To be written."""

Triangle = NotImplemented
