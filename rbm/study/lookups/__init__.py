"""What follows at once from a study's tables, for its checks and its analysis alike. A module per topic."""
