"""Points, segments, lines, planes, circles and spheres."""
