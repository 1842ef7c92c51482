"""A sketch as a TikZ picture, in a document that plain pdflatex compiles."""
