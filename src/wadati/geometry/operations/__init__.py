"""What is made from shapes: intersections, loci, inverses and regions."""
