"""Sketches as files: JSON to keep them, and TikZ, GeoGebra and a web page to use them elsewhere."""
