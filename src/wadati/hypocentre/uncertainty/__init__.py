"""What the readings can and cannot tell."""
