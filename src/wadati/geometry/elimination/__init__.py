"""The equation of a locus, by exact elimination. It is imported only when one is asked for."""
