"""One wave's speed against depth: the laws, the layers that hold them, and their flattening."""
