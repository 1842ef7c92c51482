"""The maps: what all of them can do, then each family."""
