"""Travel-time curves from formulas, polynomials, tables of rays or a model's branches."""
