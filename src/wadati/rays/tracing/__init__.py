"""Rays between true depths: first arrivals, later ones, their branches, paths and amplitudes."""
