"""The hypocentre by compass and ruler."""
