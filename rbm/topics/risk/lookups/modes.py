"""The scale that the failure modes are rated on, and the limits that rank them."""

import math

from rbm.methods.limits import denoise
from rbm.study.model import Study
from rbm.study.text import fold
from rbm.topics.risk.tables.modes import FULL_SCALE

LIMITS = ("semi_critical_above", "critical_from")


def default_limits(study: Study, top: int) -> tuple[float, float]:
    """The zone limits for ranks from 1 to `top`: those of a scale to 10, in proportion for each rank in the NPR."""
    (lower, upper), ranks = ((100, 200), 3) if study.table("modes").has("detection") else ((30, 50), 2)
    share = (top / FULL_SCALE) ** ranks
    return denoise(lower * share), denoise(upper * share)


def rating_scale(study: Study) -> int:
    """The highest rank. A study of format 1 may say that it is 5 only by having that scale's limits typed."""
    top: int = study.setting("rating_scale")
    return 5 if top == FULL_SCALE and tuple(map(study.setting, LIMITS)) == default_limits(study, 5) else top


def zone_limits(study: Study) -> tuple[float, float]:
    """The NPR above which a mode is semi-critical, and the NPR from which it is critical."""
    lower, upper = default_limits(study, study.setting("rating_scale"))
    semi, critical = map(study.setting, LIMITS)
    return lower if semi is None else semi, upper if critical is None else critical


def on_scale(rank: float, top: int) -> int:
    """A rank from 1 to 10 on a scale to `top`, rounded up: on a scale to 5, both 9 and 10 are 5."""
    return math.ceil(denoise(rank * top / FULL_SCALE))


def has_money_bands(study: Study) -> bool:
    """Whether the financial bands are in the study's currency: the default ones are in COP."""
    return study.has("financial_bands") or fold(study.setting("currency")) in ("cop", "pesos colombianos")
