"""The formula parser and exact arithmetic. Only the parser can be imported without sympy."""
