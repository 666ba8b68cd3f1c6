"""What to do about each failure and how often, within a budget."""
