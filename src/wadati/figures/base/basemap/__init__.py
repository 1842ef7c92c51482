"""What makes axes in km a map: land and water, degrees, a scale bar and a north arrow.

Each part is worked out again for the view whenever the axes are drawn.
"""
