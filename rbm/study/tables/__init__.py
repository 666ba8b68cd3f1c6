"""The declarations, a module per topic. Each has TABLES, SETTINGS and CHECKS."""
