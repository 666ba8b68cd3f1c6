"""Tables and settings: assets."""

TABLES = ()
SETTINGS = ()
CHECKS = ()
