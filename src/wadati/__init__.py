"""The geometry of earthquake location."""
