"""How each kind of pair or triple of shapes meets. ``intersect`` chooses among them."""
