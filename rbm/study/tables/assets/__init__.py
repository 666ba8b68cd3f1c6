"""Asset criticality: the models, the tables that follow from them, and their checks."""

from rbm.study.tables.assets import delphi, hierarchy, rating, route, scales
from rbm.study.tables.assets.specs import SETTINGS, TABLES

__all__ = ["CHECKS", "SETTINGS", "TABLES"]

CHECKS = (scales.check, route.check, delphi.check, hierarchy.check, *rating.CHECKS)
