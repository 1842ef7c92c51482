"""Check a user's own identity, conformal map or law of speed."""
