"""A sketch as a GeoGebra file, whose objects still depend on one another."""

from wadati.io.sketches.geogebra.writer import geogebra_bytes

__all__ = ["geogebra_bytes"]
