"""The commands. Each is found by itself: ``x.py`` with a function ``command`` is ``wadati x``."""
