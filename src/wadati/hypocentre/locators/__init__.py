"""The functions that construct, fit, assess and report, for one event or many."""
