"""Asset criticality: the models, and the tables and settings that follow from them."""

from rbm.topics.assets.tables.specs import SETTINGS, TABLES

__all__ = ["SETTINGS", "TABLES"]
