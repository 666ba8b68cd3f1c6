"""Tables and settings: safety."""

TABLES = ()
SETTINGS = ()
CHECKS = ()
