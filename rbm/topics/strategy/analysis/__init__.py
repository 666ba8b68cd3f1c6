"""A maintenance strategy for each mode, and the best set of them for a budget."""
