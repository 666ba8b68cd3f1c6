"""The points that each asset is given under a model: typed, measured or agreed by a panel. And those that it lacks."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from rbm.methods.formula import Formula, FormulaError, parse
from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.study.table import Cells, overlaid
from rbm.study.text import fold
from rbm.topics.assets.lookups import delphi, hierarchy, route
from rbm.topics.assets.lookups.scales import in_study
from rbm.topics.assets.tables.cells import CLASSES
from rbm.topics.assets.tables.declare import Factor, Level, Measures, Model, Scoring
from rbm.topics.assets.tables.models import MODELS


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
    cells: Cells
    given: dict[str, Given] = field(default_factory=dict)
    missing: tuple[str, ...] = ()

    @property
    def points(self) -> dict[str, Any]:
        return {name: given.points for name, given in self.given.items()}


class Rating(NamedTuple):
    """`problems` are those of points that could not be used, or that disagree with what was measured."""

    model: Model
    formula: Formula | None
    assets: list[Rated]
    problems: list[Problem]


def model_of(study: Study, name: str) -> Model:
    """The model with all that the study changes in it, its criteria too."""
    model = in_study(study, name)
    return hierarchy.with_criteria(study, model) if model.pairwise else model


def compared_in_pairs(study: Study, model: Model) -> dict[str, hierarchy.Group]:
    """By criterion, the judgements between assets that stand in place of their points."""
    return hierarchy.compared_assets(study) if model.pairwise else {}


def rate(study: Study, name: str, recorded: Mapping[str, Cells] | None = None) -> Rating:
    """`recorded` has, by asset, the cells that the work orders give in place of its own."""
    model = model_of(study, name)
    try:
        formula = parse(model.formula, model.by_name)
    except FormulaError:  # It has none, or the check of the settings reports it.
        formula = None
    rows = (overlaid(row, recorded.get(row["asset"], {})) if recorded else row for row in study.table(model.table).rows)
    assets = [Rated(row["asset"], index, row) for index, row in enumerate(rows)]
    problems = [problem for asset in assets for problem in _read(study, model, asset)]
    if model.delphi:
        assets += _from_panel(study, model, assets)
    missing = _missing(study, model, formula)
    for asset in assets:
        asset.missing = missing(asset)
    return Rating(model, formula, assets, problems)


def complete_assets(study: Study, rating: Rating) -> list[Rated]:
    """Those that have all the points they need, and are in every comparison that stands in place of points."""
    compared = compared_in_pairs(study, rating.model)
    groups = [group.items for criterion, group in compared.items() if criterion in rating.model.by_name]
    return [asset for asset in rating.assets if not asset.missing and all(asset.name in items for items in groups)]


def derived_measures(study: Study, model: Model, cells: Cells) -> Measures:
    """The measured values that the model finds from an asset's other cells."""
    return model.derive(cells, {s.name: study.setting(s.name) for s in model.settings}) if model.derive else {}


def _missing(study: Study, model: Model, formula: Formula | None) -> Callable[[Rated], tuple[str, ...]]:
    """How to find the factors that an asset needs and lacks."""
    needed: Sequence[str]
    match model.scoring:
        case Scoring.FORMULA:
            needed = formula.names if formula else ()
        case Scoring.HIERARCHY:
            compared = hierarchy.compared_assets(study)
            needed = [factor.name for factor in model.factors if factor.name not in compared]
        case Scoring.ROUTE:  # Only the question at which its path stops short of a class.
            steps = route.route(study)
            return lambda asset: () if (last := route.follow(steps, asset.points)[-1]) in CLASSES else (last,)
    return lambda asset: tuple(factor for factor in needed if factor not in asset.given)


def _read(study: Study, model: Model, asset: Rated) -> Iterator[Problem]:
    """Fill in the asset's points. Typed ones stand in place of measured ones."""
    derived = derived_measures(study, model, asset.cells)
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
    return study.has(MODELS[name].table) or (MODELS[name].delphi and study.has("delphi"))
