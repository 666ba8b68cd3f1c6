"""From an asset's points to its score or its class, by the kind of scoring that its model declares."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from rbm.methods.formula import FormulaError
from rbm.study.model import Study
from rbm.topics.assets.analysis import ahp
from rbm.topics.assets.lookups.points import Rating, complete_assets
from rbm.topics.assets.lookups.route import follow, route
from rbm.topics.assets.tables.declare import Scoring


class Scores(NamedTuple):
    """By asset. `paths` holds the questions that each one meets, and last its class if it reaches one."""

    scores: dict[str, float]
    classes: dict[str, str]
    paths: dict[str, tuple[str, ...]]


def _by_formula(study: Study, rating: Rating) -> Scores:
    scores = {}
    if rating.formula:
        for asset in complete_assets(study, rating):
            with suppress(FormulaError):  # The study's check names the asset.
                scores[asset.name] = rating.formula(asset.points)
    return Scores(scores, {}, {})


def _by_route(study: Study, rating: Rating) -> Scores:
    steps = route(study)
    paths = {asset.name: follow(steps, asset.points) for asset in rating.assets}
    return Scores({}, {asset.name: paths[asset.name][-1] for asset in complete_assets(study, rating)}, paths)


def _by_hierarchy(study: Study, rating: Rating) -> Scores:
    result = ahp.synthesis(study)
    return Scores(dict(zip(result.assets, result.parts.sum(axis=1).tolist(), strict=True)), {}, {})


_SCORERS: dict[Scoring, Callable[[Study, Rating], Scores]] = {
    Scoring.FORMULA: _by_formula,
    Scoring.ROUTE: _by_route,
    Scoring.HIERARCHY: _by_hierarchy,
}


def score_assets(study: Study, rating: Rating) -> Scores:
    """An asset that lacks something it needs gets neither a score nor a class."""
    return _SCORERS[rating.model.scoring](study, rating)
