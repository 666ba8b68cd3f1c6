"""A safety function's ratings."""

from rbm.methods import risk_graph
from rbm.study.table import Cells

MEASURED = {"F": ("exposed_share", risk_graph.exposure_rating), "W": ("demand_rate", risk_graph.demand_rating)}


def rating(row: Cells, name: str) -> int | None:
    """A function's F or W: as typed, or from its share of time or demand rate. Where both are given, the higher."""
    column, rate = MEASURED[name]
    given = (row[name], None if row[column] is None else rate(row[column]))
    return max((value for value in given if value is not None), default=None)
