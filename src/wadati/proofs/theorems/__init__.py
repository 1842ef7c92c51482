"""Theorems about sketches, proved from the formulas by which the sketches are computed."""
