"""Who does what and when, and what the year costs."""
