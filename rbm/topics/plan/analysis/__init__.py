"""The maintenance plan: its tasks and their dates."""
