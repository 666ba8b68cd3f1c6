"""Which assets matter, by a published model of criticality or the user's own."""
