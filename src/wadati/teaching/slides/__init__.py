"""A construction for a projector: one figure for each step, or an animation."""
