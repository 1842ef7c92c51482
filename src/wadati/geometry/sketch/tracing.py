"""To be written."""

trace = NotImplemented
trace_equation = NotImplemented
