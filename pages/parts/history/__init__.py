"""The tabs of the Failure history page."""
