"""Tables and settings: costs."""

TABLES = ()
SETTINGS = ()
CHECKS = ()
