"""Checks of the assets' points: those off their scale, those that cannot be scored, and blank ones."""

from collections.abc import Iterator
from functools import partial

from rbm.methods.formula import FormulaError
from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.topics.assets.lookups.points import (
    Rated,
    Rating,
    compared_in_pairs,
    complete_assets,
    derived_measures,
    has_assets,
    rate,
)
from rbm.topics.assets.tables.models import MEASURED, MODELS


def _check(name: str, study: Study) -> Iterator[Problem]:
    if not has_assets(study, name):
        return
    rating = rate(study, name)
    problems = [*rating.problems, *_formula_fails(study, rating), *_all_zero(study, rating)]
    yield from problems
    yield from _blanks(study, rating, refused={problem.row for problem in problems if not problem.warning})


def _formula_fails(study: Study, rating: Rating) -> Iterator[Problem]:
    """The assets for which the formula has no value, as in a division by zero."""
    if rating.formula is None:
        return
    for asset in complete_assets(study, rating):
        try:
            rating.formula(asset.points)
        except FormulaError as error:
            yield Problem(error.key, rating.model.table, asset.row, "asset", asset.name, error.details)


def _all_zero(study: Study, rating: Rating) -> Iterator[Problem]:
    """A criterion's ratings are divided by their total, so it cannot be zero."""
    model = rating.model
    if not model.pairwise or not (assets := complete_assets(study, rating)):
        return
    compared = compared_in_pairs(study, model)
    for factor in model.factors:
        if factor.name not in compared and not any(asset.given[factor.name].points for asset in assets):
            yield Problem("ratings_all_zero", model.table, None, factor.name)


def _blanks(study: Study, rating: Rating, refused: set[int | None]) -> Iterator[Problem]:
    """One warning for each factor that some asset lacks, unless the work orders may give it."""
    model = rating.model
    blank: dict[str, list[Rated]] = {}
    for asset in rating.assets:
        for factor in asset.missing if asset.row not in refused else ():
            blank.setdefault(factor, []).append(asset)
    for factor, (first, *others) in blank.items():
        if study.has("work_orders") and factor in MEASURED.get(model.name, ()):
            continue
        details = {"asset": first.name, "count": 1 + len(others), "factor": model.by_name[factor].title}
        key = "volume_missing" if factor in derived_measures(study, model, first.cells) else "factor_blank"
        table, column = ("delphi", None) if first.row is None else (model.table, factor)
        yield Problem(key, table, first.row, column, details=details, warning=True)


CHECKS = tuple(partial(_check, name) for name in MODELS)
