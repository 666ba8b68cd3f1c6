"""The Machines page, and its tabs."""
