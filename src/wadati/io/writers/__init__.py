"""Results out: JSON, CSV, GeoJSON and QuakeML."""
