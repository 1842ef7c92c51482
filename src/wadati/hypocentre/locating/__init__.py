"""The whole task: construct, fit, judge and report, for one event or many."""
