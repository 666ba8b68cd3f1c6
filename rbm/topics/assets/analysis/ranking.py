"""One model's assets in rank order, with their zones."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

from rbm.methods.criticality import holding
from rbm.methods.formula import Formula, parse
from rbm.methods.limits import denoise
from rbm.study.model import Study, step
from rbm.study.text import natural
from rbm.topics.assets.analysis import recorded
from rbm.topics.assets.analysis.scoring import score_assets
from rbm.topics.assets.lookups import delphi, points
from rbm.topics.assets.lookups.scales import relative_limits
from rbm.topics.assets.tables.cells import CLASSES
from rbm.topics.assets.tables.declare import ZONES, Model
from rbm.topics.assets.tables.models import MODELS, OWN_CLASS

NOT_RATED = "not rated"
NO_CLASS = "no class"  # Scored, but left without a class by a plant that gives its own.


class Asset(NamedTuple):
    """`place` is (frequency, consequence) and `cell` the matrix's cell that holds it. The flowchart gives no score."""

    name: str
    group: str | None
    score: float | None
    zone: str
    position: int | None
    prior_rank: int | None
    given: Mapping[str, points.Given]
    missing: tuple[str, ...]
    path: tuple[str, ...]
    place: tuple[float, float] | None
    cell: tuple[float, float] | None


@dataclass(frozen=True)
class Ranking:
    """`limits` is {zone: the score above which it starts}, worst first; empty for a matrix and for the flowchart.

    `classes` are the plant's own, which stand in place of zones, from the highest mean score down.
    """

    model: Model
    formula: Formula | None
    assets: tuple[Asset, ...]
    limits: dict[str, float]
    classes: tuple[str, ...] = ()

    @cached_property
    def rated(self) -> tuple[Asset, ...]:
        return tuple(asset for asset in self.assets if asset.zone != NOT_RATED)

    @cached_property
    def by_name(self) -> dict[str, Asset]:
        return {asset.name: asset for asset in self.assets}

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(asset.zone for asset in self.assets)

    @property
    def scored(self) -> bool:
        return self.model.scored

    @property
    def zones(self) -> tuple[str, ...]:
        """The zones that the model has, worst first."""
        if self.classes:
            return (*self.classes, *[NO_CLASS] * bool(self.counts[NO_CLASS]))
        possible = {*self.model.matrix.cells.values()} if self.model.matrix else {*self.limits, "low"}
        return tuple(zone for zone in ZONES if zone in possible) if self.scored else CLASSES


class Total(NamedTuple):
    """A group's assets by zone, and their summed scores by zone."""

    group: str | None
    counts: Counter[str]
    scores: dict[str, float]
    first: str


def places(values: Sequence[float]) -> list[int]:
    """The position of each value, highest first. Equal ones share it, however large or small they are."""
    cleaned = [denoise(value) for value in values]
    first: dict[float, int] = {}
    for position, value in enumerate(sorted(cleaned, reverse=True), 1):
        first.setdefault(value, position)
    return [first[value] for value in cleaned]


def _limits(study: Study, model: Model, highest: float) -> dict[str, float]:
    if model.matrix or not model.scored:
        return {}
    limits = model.zones or {zone: share * max(highest, 0) for zone, share in relative_limits(study).items()}
    return {zone: limits[zone] for zone in ZONES if zone in limits}


def _own_classes(
    study: Study, rating: points.Rating, scores: Mapping[str, float]
) -> tuple[dict[str, str], tuple[str, ...]]:
    """Each scored asset's own class, spelt one way; and the classes, from the highest mean score down."""
    spelling, members = dict[str, str](), dict[str, list[str]]()
    stated = (part.rpartition(":") for part in study.setting("class_limits") or () if rating.model.user_defined)
    limits = sorted(((float(least.replace(",", ".")), own.strip()) for own, _, least in stated), reverse=True)
    for asset in (asset for asset in rating.assets if asset.name in scores):
        reached = (own for least, own in limits if denoise(scores[asset.name]) >= least)
        if given := asset.cells.get(OWN_CLASS.name) or next(reached, None):
            members.setdefault(spelling.setdefault(given.casefold(), given), []).append(asset.name)
    order = sorted(members, key=lambda own: (-fmean(map(scores.__getitem__, members[own])), own))
    return {name: own for own in order for name in members[own]}, tuple(order)


def _rank(study: Study, name: str) -> Ranking:
    rating = recorded.rate(study, name)
    model = rating.model
    scores, classes, paths = score_assets(study, rating)
    order = scores or {asset: -CLASSES.index(found) for asset, found in classes.items()}
    positions = dict(zip(order, places(list(order.values())), strict=True))
    limits = _limits(study, model, max(scores.values(), default=0))
    own, own_order = _own_classes(study, rating, scores)
    axes = [parse(axis, model.by_name) for axis in model.axes or ()]
    rows, columns = (model.matrix.rows, model.matrix.columns) if model.matrix else ([], [])
    assets = []
    for one in rating.assets:
        score, zone = scores.get(one.name), classes.get(one.name, NOT_RATED)
        place = (denoise(axes[0](one.points)), denoise(axes[1](one.points))) if axes and score is not None else None
        cell = (holding(rows, place[0]), holding(columns, place[1])) if place and model.matrix else None
        if cell and model.matrix:
            zone = model.matrix.cells[cell]
        elif score is not None and own:
            zone = own.get(one.name, NO_CLASS)
        elif score is not None:
            zone = next((zone for zone, limit in limits.items() if denoise(score) > denoise(limit)), "low")
        about = (one.name, one.cells.get("group"), score, zone, positions.get(one.name), one.cells.get("prior_rank"))
        assets.append(Asset(*about, one.given, one.missing, paths.get(one.name, ()), place, cell))
    worst = [*own_order, *ZONES, *CLASSES, NO_CLASS, NOT_RATED]
    assets.sort(key=lambda asset: (asset.position or len(assets) + 1, worst.index(asset.zone), natural(asset.name)))
    return Ranking(model, rating.formula, tuple(assets), {} if own else limits, own_order)


def _cached(name: str) -> Callable[[Study], Ranking]:
    return step(lambda study: _rank(study, name))


_RANKINGS = {name: _cached(name) for name in MODELS}  # A cache each: one step keeps only a few results.


def ranking(study: Study, name: str) -> Ranking:
    return _RANKINGS[name](study)


def rankings(study: Study) -> dict[str, Ranking]:
    """Those of the models that have assets."""
    return {name: ranking(study, name) for name in MODELS if points.has_assets(study, name)}


@step
def totals(study: Study, name: str) -> tuple[Total, ...]:
    """By group, the highest summed score first; for the flowchart, the most class A assets first."""
    groups: dict[str | None, Total] = {}
    for asset in ranking(study, name).rated:
        total = groups.setdefault(asset.group, Total(asset.group, Counter(), {}, asset.name))
        total.counts[asset.zone] += 1
        total.scores[asset.zone] = total.scores.get(asset.zone, 0) + (asset.score or 0)
    return tuple(sorted(groups.values(), key=lambda g: (-sum(g.scores.values()), *(-g.counts[c] for c in CLASSES))))


questions = step(delphi.questions)
