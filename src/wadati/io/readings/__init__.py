"""From the rows of any format to readings: events, weights, times and stations."""
