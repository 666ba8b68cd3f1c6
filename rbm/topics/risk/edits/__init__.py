"""Edits of the register, the panel and its answers."""
