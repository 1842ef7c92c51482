"""One module for each paper. Its ``recompute`` sets the printed values beside the library's."""
