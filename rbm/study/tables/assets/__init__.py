"""Asset criticality: the models, and the tables and settings that follow from them."""

from rbm.study.tables.assets.specs import SETTINGS, TABLES

__all__ = ["SETTINGS", "TABLES"]
