"""What follows at once from the tables, for the checks and the analysis alike."""
