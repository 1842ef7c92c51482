"""Paragraphs and formulas, written as text, Markdown or LaTeX."""
