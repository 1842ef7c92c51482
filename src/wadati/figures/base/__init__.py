"""What every figure is built from: style, labels, shapes, marks and export."""
