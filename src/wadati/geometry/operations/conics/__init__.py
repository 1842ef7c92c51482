"""The operations on conics that need the roots of a quartic, and so have no formula."""
