"""The parts of the life-cycle cost page."""
