"""How short a life the record of a part still allows. Safety goes by that, and not by the fit's best guess."""

import math
from typing import NamedTuple

import numpy as np

from rbm.methods import weibull
from rbm.methods.policies import Life
from rbm.study.model import Study, step
from rbm.topics.actions.lookups import days_of
from rbm.topics.history.analysis.figures import life_counts, unit_of
from rbm.topics.history.analysis.lives import FIRM_FROM, Fit, fits
from rbm.topics.history.tables import AGE_UNIT, Counts
from rbm.topics.risk.analysis.harm import protected
from rbm.topics.strategy.lookups import use_of
from rbm.topics.strategy.tables import StrategyRow

_SHAPES, _STEEPEST = 81, 50.0  # Tried along the region's edge, and the last where it has no end.
_SAME = 0.02  # A typed life this near to the fit was copied from it.


class Fitted(NamedTuple):
    """`shortest` are the lives along the lower edge of the 90% likelihood region, in days."""

    life: Life
    shortest: tuple[Life, ...]
    failures: int
    wears_out: bool

    @property
    def provisional(self) -> bool:
        return self.failures < FIRM_FROM


def _edge(fit: Fit) -> list[tuple[float, float]]:
    """Shapes under 1 are left out: an age is only set for a part that wears."""
    if fit.why == "given_shape":
        return [(fit.shape, fit.scale_low)] if fit.shape and fit.shape >= 1 and fit.scale_low else []
    low, high = max(fit.shape_low or 1, 1), max(fit.shape_high or _STEEPEST, 1)
    shapes = low * (high / low) ** (1 - np.cos(np.linspace(0, math.pi / 2, _SHAPES)))  # The worst lies near the lowest.
    scales = weibull.least_scales(fit.lives, shapes)
    return [(shape, scale) for shape, scale in zip(shapes.tolist(), scales.tolist(), strict=True) if scale > 0]


@step
def fitted(study: Study) -> dict[str, Fitted]:
    """For the modes whose life is the record's, and those that protect people."""
    found, codes = {}, protected(study) | {code for code, said in life_counts(study).items() if said == Counts.RECORD}
    for code, fit in fits(study).items():
        unit = unit_of(study, fit)
        if code in codes and fit.shape and fit.scale and unit in AGE_UNIT.labels:
            days = (days_of(study, f"10 {unit}", use_of(study, code)) or 0) / 10
            if days and (shortest := tuple(Life(shape, scale * days) for shape, scale in _edge(fit))):
                found[code] = Fitted(
                    Life(fit.shape, fit.scale * days), shortest, fit.failures, fit.verdict == "wears_out"
                )
    return found


def behind(study: Study, cells: StrategyRow, typed: Life) -> Fitted | None:
    """The fit that a typed life was taken from."""
    if not (found := fitted(study).get(cells["code"])) or cells["wears_out"] is False:
        return None
    copied = all(math.isclose(a, b, rel_tol=_SAME) for a, b in zip(typed, found.life, strict=True))
    return found if copied or cells["life_source"] else None
