"""Tables and settings: review."""

TABLES = ()
SETTINGS = ()
CHECKS = ()
