"""A construction as data: steps over free points and numbers."""
