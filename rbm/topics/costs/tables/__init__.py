"""Life-cycle cost: the options, what they cost and earn, and the rates."""

from rbm.topics.costs.tables.settings import SETTINGS
from rbm.topics.costs.tables.specs import TABLES

__all__ = ["SETTINGS", "TABLES"]
