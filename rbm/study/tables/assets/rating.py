"""Each asset's points and score under a model, and whatever stands in their way."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from rbm.methods.formula import Formula, FormulaError, parse
from rbm.study.problems import Problem
from rbm.study.table import Row
from rbm.study.tables.assets import delphi, hierarchy, route
from rbm.study.tables.assets.cells import CLASSES
from rbm.study.tables.assets.declare import Factor, Level, Model
from rbm.study.tables.assets.models import MODELS
from rbm.study.tables.assets.scales import in_study
from rbm.study.text import fold

if TYPE_CHECKING:
    from rbm.study.model import Study


class Given(NamedTuple):
    """A factor's points. `source` is typed, measured, panel or unsettled. `scale` is the factor whose band they are."""

    points: Any
    source: str
    scale: Factor
    measured: float | None = None
    band: Level | None = None


@dataclass
class Rated:
    """`row` is None for an asset that only the Delphi panel names. `missing`: the blank factors that it needs."""

    name: str
    row: int | None
    cells: Row
    given: dict[str, Given] = field(default_factory=dict)
    missing: tuple[str, ...] = ()
    score: float | None = None
    path: tuple[str, ...] = ()

    @property
    def points(self) -> dict[str, Any]:
        return {name: given.points for name, given in self.given.items()}


class Rating(NamedTuple):
    model: Model
    formula: Formula | None
    assets: list[Rated]
    problems: list[Problem]


def model_of(study: Study, name: str) -> Model:
    return hierarchy.model(study) if name == "ahp" else in_study(study, name)


def rate(study: Study, name: str) -> Rating:
    """Points for every model, the path for the flowchart, and the score where there is a formula."""
    model = model_of(study, name)
    try:
        formula = parse(model.formula, model.by_name)
    except FormulaError:  # It has none, or the check of the settings reports it.
        formula = None
    assets = [Rated(row["asset"], index, row) for index, row in enumerate(study.table(model.table).rows)]
    problems = [problem for asset in assets for problem in _read(study, model, asset)]
    needed = formula.names if formula else ()
    paired: list[list[str]] = []
    if name == "hotel":
        assets += _from_panel(study, model, assets)
    elif name == "ahp":
        compared = hierarchy.compared_assets(study)
        needed = tuple(factor.name for factor in model.factors if factor.name not in compared)
        paired = [group.items for criterion, group in compared.items() if criterion in model.by_name]
    steps = route.route(study) if name == "flowchart" else None
    for asset in assets:
        asset.missing = tuple(factor for factor in needed if factor not in asset.given)
        if steps:
            asset.path = route.follow(steps, asset.points)
            asset.missing = () if asset.path[-1] in CLASSES else asset.path[-1:]
        elif formula and not asset.missing:
            try:
                asset.score = formula(asset.points)
            except FormulaError as error:
                problems.append(Problem(error.key, model.table, asset.row, "asset", asset.name, error.details))
    whole = [asset for asset in assets if not asset.missing and all(asset.name in items for items in paired)]
    if name == "ahp" and whole:
        zeros = (factor for factor in needed if not any(asset.given[factor].points for asset in whole))
        problems += [Problem("ratings_all_zero", model.table, None, factor) for factor in zeros]
    return Rating(model, formula, assets, problems)


def _read(study: Study, model: Model, asset: Rated) -> Iterator[Problem]:
    """Fill in the asset's points. Typed ones stand in place of measured ones."""
    derived = model.derive(study, asset.cells) if model.derive else {}
    for factor in model.factors:
        typed = asset.cells.get(factor.name)
        scale_name, measured = derived.get(factor.name, (factor.name, asset.cells.get(factor.measured)))
        scale, band = model.by_name[scale_name], None
        if measured is not None and (band := scale.band(measured)) is None:
            key = "beyond_bands" if scale.bands else "no_bands"
            yield Problem(key, model.table, asset.row, factor.measured, measured, {"asset": asset.name})
        if typed is not None and not factor.allows(typed):
            options = sorted({level.points for level in factor.levels}, key=lambda p: (isinstance(p, str), p))
            key, details = "off_range" if factor.between else "off_scale", {"asset": asset.name, "options": options}
            yield Problem(
                key, model.table, asset.row, factor.name, typed, details | {"least": options[0], "most": options[-1]}
            )
        elif band and typed in (None, band.points):
            asset.given[factor.name] = Given(band.points, "measured", scale, measured, band)
        elif typed is not None:
            asset.given[factor.name] = Given(typed, "typed", factor)
            if band:
                details = {"asset": asset.name, "points": band.points}
                yield Problem("points_overrule", model.table, asset.row, factor.name, typed, details, warning=True)


def _from_panel(study: Study, model: Model, assets: list[Rated]) -> list[Rated]:
    """Fill blanks with the panel's commonest answers, and give the assets that only the panel names."""
    known = {fold(asset.name): asset for asset in assets}
    for question in delphi.questions(study):
        asset = known.setdefault(fold(question.asset), Rated(question.asset, None, {}))
        if question.found and question.factor in model.by_name:
            source = "panel" if question.settled else "unsettled"
            asset.given.setdefault(
                question.factor, Given(question.found.answer, source, model.by_name[question.factor])
            )
    return [asset for asset in known.values() if asset.row is None]


def has_assets(study: Study, name: str) -> bool:
    return study.has(MODELS[name].table) or (name == "hotel" and study.has("delphi"))


def _check(name: str, study: Study) -> Iterator[Problem]:
    if not has_assets(study, name):
        return
    model, _, assets, problems = rate(study, name)
    yield from problems
    refused = {problem.row for problem in problems if not problem.warning}
    blank: dict[str, list[Rated]] = {}
    for asset in assets:
        for factor in asset.missing if asset.row not in refused else ():
            blank.setdefault(factor, []).append(asset)
    for factor, (first, *others) in blank.items():
        details = {"asset": first.name, "count": 1 + len(others), "factor": model.by_name[factor].title}
        key = "volume_missing" if model.derive and factor in model.derive(study, first.cells) else "factor_blank"
        table, column = ("delphi", None) if first.row is None else (model.table, factor)
        yield Problem(key, table, first.row, column, details=details, warning=True)


CHECKS = tuple(partial(_check, name) for name in MODELS)
