"""The declarations, a module per topic. Each has TABLES and SETTINGS."""
