"""The library's own derivations, one file a subject. ``index`` lists and runs them."""
