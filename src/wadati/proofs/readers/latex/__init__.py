"""The displayed equations of a LaTeX document, put in the text form. LaTeX is never run."""
