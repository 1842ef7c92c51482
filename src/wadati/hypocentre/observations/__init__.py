"""What was observed: stations, their times, and the map that they lie on."""
