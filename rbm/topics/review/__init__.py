"""Doubtful inputs and skipped steps, and what they change."""
