"""How well the readings fix a source: statuses, errors, regions and other minima."""
