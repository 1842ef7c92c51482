"""Printed worksheets at true scale, and their answer key."""
