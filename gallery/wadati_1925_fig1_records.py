"""
Wadati (1925), Figure 1: three kinds of record
==============================================

A sketch of how the direct waves P̄ and S̄ fall behind the refracted P and S as distance grows.
Only the near kind of record is used in the construction. Redrawn from the text.
"""

from wadati.figures import plot_record_sketches, save

# Each phase has an onset, in seconds after the first motion, and an amplitude.
records = {
    "(1) Near": {"P̄": (0, 0.45), "S̄": (9, 1)},
    "(2) Middle": {"P": (0, 0.05), "P̄": (4, 0.35), "S": (21, 0.25), "S̄": (26, 1)},
    "(3) Far": {"P": (0, 0.14), "P̄": (12, 0.2), "S": (32, 0.35), "S̄": (55, 1)},
}
ax = plot_record_sketches(records, title="Three kinds of record")
save(ax, "wadati_1925_fig1_records.png")
