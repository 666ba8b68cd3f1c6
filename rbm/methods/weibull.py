"""Weibull fits by maximum likelihood, with survivors and late entry, for many parts at once.

With S(β) = Σ (t^β − e^β) and r failures, η = (S/r)^(1/β), and β solves 1/β + mean of ln t over failures − S′/S = 0.

Unlike a library's, it says when there is no estimate. surpyval checks it in the tests.
"""

import math
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from rbm.methods.repairable import Flags, Floats, Ints

_LEAST, _MOST = math.log(0.01), math.log(1000)  # The shapes that are looked among.
_DRAWS, _MOST_SIMULATED = 999, 2000
_PLAINLY_NOT, _PLAINLY, _AT_ONE_PERCENT = 1.0, 4.0, 2.33  # Signed roots of the likelihood ratio.


class Lives(NamedTuple):
    """`part` numbers the fit of a life, from 0. A life is watched from `entry` to `age`, `weight` times."""

    part: Ints
    age: Floats
    failed: Flags
    entry: Floats
    weight: Floats

    def of(self, part: int) -> "Lives":
        rows = self.part == part
        return Lives(self.part[rows] * 0, self.age[rows], self.failed[rows], self.entry[rows], self.weight[rows])


class Fits(NamedTuple):
    """NaN where there is no estimate. `evidence` is the signed root of the likelihood ratio against β = 1."""

    failures: Floats
    shape: Floats
    scale: Floats
    log_likelihood: Floats
    evidence: Floats


class _Profile:
    """The likelihood at each shape's best scale. Ages are scaled by their part's largest, so no power overflows."""

    def __init__(self, lives: Lives, size: int) -> None:
        self.lives, self.size, self.top = lives, size, np.zeros(size)
        np.maximum.at(self.top, lives.part, lives.age)
        self.logs, self.late = np.log(lives.age / self.top[lives.part]), np.flatnonzero(lives.entry > 0)
        self.entry_logs = np.log(lives.entry[self.late] / self.top[lives.part[self.late]])
        self.failures = np.bincount(lives.part, lives.weight * lives.failed, size).astype(float)
        self.mean_log = np.bincount(lives.part, lives.weight * lives.failed * self.logs, size) / self.failures

    def sums(self, shape: Floats, derivatives: int) -> list[Floats]:
        """S and that many of its derivatives."""
        part, weight, late = self.lives.part, self.lives.weight, self.late
        ends = weight * np.exp(shape[part] * self.logs)
        starts, found = weight[late] * np.exp(shape[part[late]] * self.entry_logs), list[Any]()
        for _ in range(derivatives + 1):
            found.append(np.bincount(part, ends, self.size) - np.bincount(part[late], starts, self.size))
            ends, starts = ends * self.logs, starts * self.entry_logs
        return found

    def log_likelihood(self, shape: Floats) -> Floats:
        each = np.log(shape * self.failures / self.sums(shape, 0)[0] / self.top) + (shape - 1) * self.mean_log - 1
        return self.failures * each

    def best_shape(self) -> Floats:
        """Newton on ln β, kept inside a bracket."""
        low, high, at = np.full(self.size, _LEAST), np.full(self.size, _MOST), np.zeros(self.size)
        possible = self.mean_log < 0  # Not with no failure, nor with every failure at the greatest age.
        for _ in range(80):
            shape = np.exp(at)
            total, first, second = self.sums(shape, 2)
            score = 1 / shape + self.mean_log - first / total
            slope = -1 / shape - shape * (second / total - (first / total) ** 2)
            low, high = np.where(score > 0, at, low), np.where(score > 0, high, at)
            step = at - score / slope
            at, before = np.where((step >= low) & (step <= high), step, (low + high) / 2), at
            if not (possible & (np.abs(at - before) > 1e-10)).any():
                break
        return np.where(possible & (at > _LEAST + 1e-6) & (at < _MOST - 1e-6), np.exp(at), np.nan)


def fit(lives: Lives, size: int) -> Fits:
    """Each part's shape and scale. One that has no estimate does not stop the others.

    >>> five = Lives(np.zeros(5, int), np.arange(10.0, 60, 10), np.ones(5, bool), np.zeros(5), np.ones(5))
    >>> [round(float(value[0]), 4) for value in fit(five, 1)[1:3]]  # ReliaSoft's Life Data Analysis Reference.
    [2.2938, 33.9429]
    """
    with np.errstate(all="ignore"):
        profile = _Profile(lives, size)
        shape = profile.best_shape()
        scale = profile.top * (profile.sums(shape, 0)[0] / profile.failures) ** (1 / shape)
        best = profile.log_likelihood(shape)
        ratio = np.maximum(2 * (best - profile.log_likelihood(np.ones(size))), 0)
        return Fits(profile.failures, shape, scale, best, np.sign(shape - 1) * np.sqrt(ratio))


def shape_bounds(lives: Lives, fits: Fits, confidence: float = 0.9) -> tuple[Floats, Floats]:
    """Two-sided likelihood-ratio bounds: where the profile has fallen by χ²(C; 1)/2. NaN where it never does."""
    floor = fits.log_likelihood - NormalDist().inv_cdf((1 + confidence) / 2) ** 2 / 2
    found = []
    with np.errstate(all="ignore"):
        profile = _Profile(lives, len(floor))
        for limit in (_LEAST, _MOST):
            inside, outside = np.log(fits.shape), np.full(len(floor), limit)
            for _ in range(34):
                middle = (inside + outside) / 2
                likely = profile.log_likelihood(np.exp(middle)) > floor
                inside, outside = np.where(likely, middle, inside), np.where(likely, outside, middle)
            found.append(np.where(outside == limit, np.nan, np.exp(inside)))
    return found[0], found[1]


def least_scales(lives: Lives, shapes: Floats, confidence: float = 0.9) -> Floats:
    """For each shape, one part's least scale with 2 (ℓmax − ℓ) ≤ χ²(C; 1); NaN for a shape outside that region.

    With u = S/(r η^β), the likelihood lies r (u − 1 − ln u) under that shape's best, which Lambert's W solves.
    """
    from scipy.special import lambertw

    count = len(shapes)
    floor = fit(lives, 1).log_likelihood[0] - NormalDist().inv_cdf((1 + confidence) / 2) ** 2 / 2
    part, rows = np.divmod(np.arange(count * len(lives.age)), len(lives.age))
    copies = Lives(part, lives.age[rows], lives.failed[rows], lives.entry[rows], lives.weight[rows])
    with np.errstate(all="ignore"):
        profile = _Profile(copies, count)
        room = (profile.log_likelihood(shapes) - floor) / profile.failures
        u = -lambertw(-np.exp(-1 - np.maximum(room, 1e-8)), -1).real
        scales = profile.top * (profile.sums(shapes, 0)[0] / profile.failures / u) ** (1 / shapes)
    return np.where(room > -1e-6, scales, np.nan)


def weibayes(lives: Lives, shape: float, confidence: float = 0.9) -> tuple[float, float]:
    """One part's scale under a given shape, NaN with no failure; and its lower bound (2S/χ²(C; 2r + 2))^(1/β)."""
    from scipy.special import gammaincinv

    top, failures = float(lives.age.max()), float(lives.weight @ lives.failed)
    total = float(lives.weight @ ((lives.age / top) ** shape - (lives.entry / top) ** shape))
    scale = top * (total / failures) ** (1 / shape) if failures else math.nan
    return scale, top * float(total / gammaincinv(failures + 1, confidence)) ** (1 / shape)


def _hazards(lives: Lives, ended: Flags) -> tuple[Floats, Floats, Floats]:
    """The ages at which those lives ended, how many did, and how many were watched just before."""
    ages, place = np.unique(lives.age[ended], return_inverse=True)

    def under(values: Floats) -> Floats:
        order = np.argsort(values)
        return np.concatenate([[0], np.cumsum(lives.weight[order])])[np.searchsorted(values[order], ages)]

    return ages, np.bincount(place, lives.weight[ended], len(ages)).astype(float), under(lives.entry) - under(lives.age)


def plotting_positions(lives: Lives) -> tuple[Floats, Floats]:
    """One part's failure ages and the share failed: halfway up each step of the Kaplan-Meier estimate."""
    ages, ended, watched = _hazards(lives, lives.failed)
    alive = np.cumprod(np.concatenate([[1], 1 - ended / watched]))
    return ages, 1 - (alive[:-1] + alive[1:]) / 2


def wears_out(lives: Lives, evidence: float) -> bool:
    """Whether under 5% of simulated records of a part that fails at random look as worn as this one.

    Each simulated life enters as its own did. A survivor is stopped where it was, and a failed one where the
    survivors' Kaplan-Meier estimate suggests that it would have been (the conditional bootstrap). Evidence that is
    plain either way needs no simulation, and a very long record is judged by the normal limit, at 1%.
    """
    if not _PLAINLY_NOT < evidence < _PLAINLY or lives.weight.sum() > _MOST_SIMULATED:
        return bool(evidence > _AT_ONE_PERCENT)
    random, rows = np.random.default_rng(0), np.repeat(np.arange(len(lives.age)), lives.weight.astype(int))
    rows = rows[np.lexsort((lives.failed[rows], lives.entry[rows], lives.age[rows]))]  # Whatever the rows' order.
    age, entry, failed, grid = lives.age[rows], lives.entry[rows], lives.failed[rows], (_DRAWS, len(rows))
    stops, ended, watched = _hazards(lives, ~lives.failed)
    hazard = np.cumsum(np.concatenate([[0], -np.log(np.maximum(1 - ended / watched, 1e-12))]))
    drawn = np.searchsorted(hazard[1:], hazard[np.searchsorted(stops, age)] + random.exponential(size=grid))
    stop = np.where(failed, np.append(stops, np.inf)[drawn], age)
    end = entry + random.exponential((age - entry).sum() / failed.sum(), grid)
    parts, ages = np.repeat(np.arange(_DRAWS), len(rows)), np.minimum(end, stop).ravel()
    simulated = fit(Lives(parts, ages, (end <= stop).ravel(), np.tile(entry, _DRAWS), np.ones(len(ages))), _DRAWS)
    known = simulated.evidence[~np.isnan(simulated.evidence)]
    return bool(((known >= evidence).sum() + 1) / (len(known) + 1) <= 0.05)
