"""Writers of the formats that need more than matplotlib gives."""
