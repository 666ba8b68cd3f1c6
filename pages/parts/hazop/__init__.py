"""The tabs of the HAZOP and SIL page."""
