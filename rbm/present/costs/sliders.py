"""Where the what-if sliders stop."""

import math
from functools import lru_cache

from rbm.analysis.costs.lcc import compare
from rbm.methods.limits import denoise
from rbm.study.model import Study
from rbm.study.schema import SETTINGS


def round_steps(top: float) -> list[float]:
    """From 0 to at least `top`, in no more than 125 round steps.

    >>> round_steps(600_000)[:3], round_steps(600_000)[-1], round_steps(0.3)[:3]
    ([0.0, 5000.0, 10000.0], 600000.0, [0.0, 0.0025, 0.005])
    """
    power = 10 ** math.floor(math.log10(top / 125))
    size = next(multiple * power for multiple in (1, 2.5, 5, 10) if top / (multiple * power) <= 125)
    return [denoise(size * index) for index in range(math.ceil(denoise(top / size)) + 1)]


def stops(study: Study, tried: Study, name: str) -> list[float]:
    """Round values of the price or the rate, with the study's own and the one tried; none for a price with no scale.

    The scale comes from the study's own values, so it does not move under the hand that slides.
    """
    own, days = study.setting(name) or 0.0, tried.setting("rental_days")
    if name == "discount_rate":
        top = min(max(0.3, 2 * own), 10)
    elif own:
        top = max(2 * own, *(1.2 * (result.break_even_price or 0) for result in compare(study).results))
    else:
        top = 3 * max(max(result.yearly_cost, -result.eav) for result in compare(study).results) / days if days else 0
    return sorted({*round_steps(top), own, tried.setting(name) or 0.0}) if top > 0 else []


@lru_cache(maxsize=2048)
def label(name: str, language: str, stop: float) -> str:
    """Cached, as a slider asks for every stop's label on every run."""
    return SETTINGS[name].kind.text(stop, language)
