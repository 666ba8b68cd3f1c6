"""The parts of the asset criticality page."""
