"""Claims and assumptions, read from what a user gives."""
