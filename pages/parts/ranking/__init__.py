"""The parts of the NPR ranking page."""
