"""Tables and settings: plan."""

TABLES = ()
SETTINGS = ()
CHECKS = ()
