"""The hypocentre by least squares."""
