"""Coasts, lakes, borders and users' layers, as shapely geometry in km on a local map."""
