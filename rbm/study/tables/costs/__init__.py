"""Life-cycle cost: the options, what they cost and earn, and the rates."""

from rbm.study.tables.costs.settings import SETTINGS
from rbm.study.tables.costs.specs import TABLES

__all__ = ["SETTINGS", "TABLES"]
