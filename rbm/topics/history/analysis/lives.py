"""Each part's Weibull fit and what it says, from the table of lives or else from the orders."""

import math
from collections.abc import Iterator
from datetime import date
from statistics import median
from typing import Any, NamedTuple

import numpy as np

from rbm.methods import repairable, weibull
from rbm.study.model import Study, step
from rbm.topics.history.analysis import words
from rbm.topics.history.analysis.cleaning import as_date, log, orders
from rbm.topics.history.analysis.failures import mode_failures
from rbm.topics.history.analysis.matching import Tie, matched, ties
from rbm.topics.history.analysis.reliability import known
from rbm.topics.history.lookups import Stage, blank_failed, life_faults

FITTED_FROM, FIRM_FROM = 5, 20  # Failures.
_NO_WEAR_UNDER = 1.5  # A shape whose upper bound is under this has no wear to speak of.
_FOLLOW_UP = 0.05  # Of the median life: a shorter one may be a further order for the same repair.
Life = tuple[float, bool, float, float]  # Age, failed, entry age, count.


class Fit(NamedTuple):
    """`verdict` is wears_out, random or cannot_tell, and `why` says more of it. Lives from orders are in days.

    Where `why` is given_shape, the shape is the user's, and `scale_low` is the scale's 90% lower bound.
    Where it is follow_ups, `soon_after` has the row of each order that may be one, and its days since the last.
    """

    code: str
    source: str
    lives: weibull.Lives
    failures: int
    verdict: str
    why: str
    shape: float | None = None
    scale: float | None = None
    shape_low: float | None = None
    shape_high: float | None = None
    scale_low: float | None = None
    soon_after: tuple[tuple[int, int], ...] = ()

    @property
    def survivors(self) -> int:
        return int(self.lives.weight.sum()) - self.failures

    def age_at(self, failed: float) -> float | None:
        """The age by which that share has failed."""
        return self.scale * (-math.log1p(-failed)) ** (1 / self.shape) if self.scale and self.shape else None


def _fitted(groups: dict[str, list[Life]], source: str, trending: frozenset[str] = frozenset()) -> dict[str, Fit]:
    if not groups:
        return {}
    age, failed, entry, weight = np.array([life for lives in groups.values() for life in lives], float).T
    part = np.repeat(np.arange(len(groups)), [len(lives) for lives in groups.values()])
    every = weibull.Lives(part, age, failed > 0, entry, weight)
    fits, found = weibull.fit(every, len(groups)), {}
    shapes, scales, lows, highs = map(known, (fits.shape, fits.scale, *weibull.shape_bounds(every, fits)))
    for place, code in enumerate(groups):
        count, lives, high = int(fits.failures[place]), every.of(place), highs[place]
        if code in trending or count < FITTED_FROM or not (shapes[place] and scales[place]):
            late = count and (lives.age[lives.failed] == lives.age.max()).all()
            why = "no_failure" if not count else "all_last" if late else "too_few" if count < FITTED_FROM else "no_fit"
            found[code] = Fit(code, source, lives, count, "cannot_tell", "trend" if code in trending else why)
            continue
        if weibull.wears_out(lives, float(fits.evidence[place])):
            verdict, why = "wears_out", "wears_out"
        elif high and high < _NO_WEAR_UNDER:
            verdict, why = "random", "early" if high < 1 else "random"
        else:
            verdict, why = "cannot_tell", "wide"
        found[code] = Fit(code, source, lives, count, verdict, why, shapes[place], scales[place], lows[place], high)
    return found


@step
def _of_table(study: Study) -> dict[str, Fit]:
    aside, groups, blank = {problem.row for problem in life_faults(study)}, dict[str, list[Life]](), blank_failed(study)
    for place, row in enumerate(study.table("lives").rows):
        if place not in aside:
            failed = bool(blank if row["failed"] is None else row["failed"])
            groups.setdefault(row["code"], []).append((row["age"], failed, row["entry_age"] or 0, row["count"] or 1))
    return _fitted(groups, "lives")


def _between(renewals: dict[int, bool], end: int) -> Iterator[Life]:
    """The lives from each renewal's day to the next. The first part's age is unknown, and the last one still runs."""
    days = sorted(renewals)
    for start, stop in zip(days, [*days[1:], None], strict=True):
        if (age := (end if stop is None else stop) - start) > 0:
            yield age, stop is not None and renewals[stop], 0, 1


@step
def _of_orders(study: Study, tied: tuple[Tie, ...]) -> dict[str, Fit]:
    found, failed, mode = log(study), mode_failures(study, tied), matched(study, tied)
    size, renewals = len(found.assets), dict[int, dict[int, bool]]()
    planned = np.flatnonzero((mode >= 0) & ~found.corrective)
    for group, day in zip((mode * size + found.asset)[planned].tolist(), found.day[planned].tolist(), strict=True):
        renewals.setdefault(group, {})[day] = False
    for group, day in zip(failed.group.tolist(), failed.day.tolist(), strict=True):
        renewals.setdefault(group, {})[day] = True
    groups: dict[str, list[Life]] = {}
    for group in sorted(renewals):
        place, asset = divmod(group, size)
        if found.assets[asset] and (lives := list(_between(renewals[group], int(found.until[asset])))):
            groups.setdefault(tied[place].code, []).extend(lives)
    trending = set()
    for place, tie in enumerate(tied):
        rows = slice(*np.searchsorted(failed.group, [place * size, (place + 1) * size]))
        assets, machine = np.unique(failed.group[rows] % size, return_inverse=True)
        ages, spans = failed.day[rows] - found.since[assets][machine], (found.until - found.since)[assets]
        if {"worsening", "improving"} & set(repairable.trends(machine, ages * 1.0, spans * 1.0)):
            trending.add(tie.code)
    fitted = _fitted(groups, "orders", frozenset(trending))
    for code, least in _turned_by_short_lives(groups, fitted, frozenset(trending)).items():
        place = next(place for place, tie in enumerate(tied) if tie.code == code)
        pairs = zip(failed.group.tolist(), failed.day.tolist(), failed.row.tolist(), strict=True)
        gaps = (
            (row, day - max((d for d in renewals[g] if d < day), default=0))
            for g, day, row in pairs
            if g // size == place
        )
        soon = tuple((row, gap) for row, gap in gaps if gap < least)
        fitted[code] = Fit(
            code, "orders", fitted[code].lives, fitted[code].failures, "cannot_tell", "follow_ups", soon_after=soon
        )
    return fitted


def _turned_by_short_lives(
    groups: dict[str, list[Life]], fitted: dict[str, Fit], trending: frozenset[str]
) -> dict[str, float]:
    """The parts whose verdict changes without their shortest lives, each with the age that those are under."""
    ages = {code: [age for age, failed, *_ in lives if failed] for code, lives in groups.items()}
    least = {
        code: _FOLLOW_UP * median(own) for code, own in ages.items() if own and min(own) < _FOLLOW_UP * median(own)
    }
    longer = {code: [life for life in groups[code] if life[0] >= age] for code, age in least.items()}
    again = _fitted(longer, "orders", trending)
    return {code: age for code, age in least.items() if again[code].verdict != fitted[code].verdict}


@step
def planned_renewals(study: Study, code: str) -> list[int]:
    """The rows of the planned orders that are taken to have changed that mode's part."""
    places = [place for place, tie in enumerate(ties(study)) if tie.code == code]
    return (
        np.flatnonzero(np.isin(matched(study, ties(study)), places) & ~log(study).corrective).tolist() if places else []
    )


@step
def _last_renewals(study: Study, tied: tuple[Tie, ...]) -> dict[tuple[str, str | None], date]:
    found, mode, texts, last = log(study), matched(study, tied), study.table("work_orders")["description"], {}
    rows = np.flatnonzero((mode >= 0) & (orders(study).stage != Stage.OPEN))
    for row in rows[np.argsort(-found.day[rows])].tolist():
        tie, text = tied[mode[row]], texts[row]
        if (key := (tie.code, found.assets[found.asset[row]])) not in last and (
            not found.corrective[row] or (text and words.renews(text, tie.keywords, True))
        ):
            last[key] = as_date(found.day[row])
    return last


def last_renewals(study: Study) -> dict[tuple[str, str | None], date]:
    """By mode and machine, the day of the last order that says that it changed the part."""
    return _last_renewals(study, ties(study)) if ties(study) else {}


@step
def fits(study: Study) -> dict[str, Fit]:
    """By code. With too few failures to fit, a shape typed in the mode's strategy gives the scale (Weibayes)."""
    found = dict(_of_table(study))
    if study.has("work_orders") and ties(study) and log(study).known:
        found |= {code: fit for code, fit in _of_orders(study, ties(study)).items() if code not in found}
    strategy = study.table("strategy")
    for code, shape in zip(strategy["code"], strategy["shape"], strict=True):
        if shape and code in found and found[code].failures < FITTED_FROM:
            scale, low = known(weibull.weibayes(found[code].lives, shape))
            found[code] = found[code]._replace(why="given_shape", shape=shape, scale=scale, scale_low=low)
    return found


def records(study: Study) -> list[dict[str, Any]]:
    return [
        {name: getattr(fit, name) for name in ("code", "failures", "shape", "scale", "shape_low", "shape_high")}
        | {"wears_out": fit.verdict == "wears_out", "verdict": fit.verdict, "reason": fit.why}
        for fit in fits(study).values()
    ]
