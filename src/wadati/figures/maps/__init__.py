"""What every map of stations shares."""
