"""Travel-time curves fitted to scattered readings."""
