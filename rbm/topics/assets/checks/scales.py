"""Checks of the models' scales, matrices and zones, and of the study's own formula."""

from collections.abc import Iterator
from itertools import pairwise, product

from rbm.methods import formula
from rbm.study.kinds import Rate
from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.study.text import fold, nearest
from rbm.topics.assets.lookups.scales import RESERVED, in_study, level_in, own_columns, relative_limits
from rbm.topics.assets.tables.declare import ZONES, Level, Matrix
from rbm.topics.assets.tables.models import CUSTOM, MODELS


def check(study: Study) -> Iterator[Problem]:
    for name in ("asset_scales", "custom_scales"):
        if study.has(name):
            yield from _levels(study, name)
    yield from _zones(study)
    yield from _own_formula(study)
    for name in dict.fromkeys(study.table("asset_matrices")["model"]):
        matrix = in_study(study, name).matrix or Matrix({})
        for frequency, consequence in sorted(set(product(matrix.rows, matrix.columns)) - set(matrix.cells))[:5]:
            details = {"model": MODELS[name].label, "frequency": frequency, "consequence": consequence}
            yield Problem("matrix_cell_missing", "asset_matrices", details=details)


def _levels(study: Study, name: str) -> Iterator[Problem]:
    scales: dict[tuple[str, str], list[tuple[int, Level]]] = {}
    for index, row in enumerate(study.table(name).rows):
        model, level = MODELS[row.get("model", CUSTOM.name)], level_in(row)
        factor, limit = model.by_name.get(row["factor"]), "under" if level.under else "up_to"
        if model.user_defined and (fold(row["factor"]) in RESERVED or not any(map(str.isalpha, row["factor"]))):
            yield Problem("reserved_name", name, index, "factor", row["factor"])
        elif not model.user_defined and factor is None:
            yield Problem("unknown_term", name, index, "factor", row["factor"], {"options": list(model.by_name)})
        elif level.points is None:
            if level.limit is not None:
                yield Problem("required", name, index, "points")
        elif isinstance(level.points, str) == model.scored:
            yield Problem("not_a_number" if model.scored else "not_a_class", name, index, "points", level.points)
        elif level.under and row["up_to"] is not None:
            yield Problem("band_two_limits", name, index, "under", level.limit)
        elif factor and isinstance(factor.measure, Rate) and (level.limit or 0) > (factor.measure.most or 2):
            details = {"percent": level.limit, "fraction": (level.limit or 0) / 100}
            yield Problem("bare_rate", name, index, limit, level.limit, details)
        elif model.pairwise and level.points < 0:
            yield Problem("under_least", name, index, "points", level.points, {"limit": 0})
        else:
            scales.setdefault((model.name, fold(row["factor"])), []).append((index, level))
    for levels in scales.values():
        seen: set[tuple[float | None, bool]] = set()
        for index, level in levels if any(level.limit is not None for _, level in levels) else ():
            if (level.limit, level.under) in seen:
                key = "band_open_twice" if level.limit is None else "duplicate"
                yield Problem(key, name, index, "under" if level.under else "up_to", level.limit)
            seen.add((level.limit, level.under))


def _zones(study: Study) -> Iterator[Problem]:
    rows = sorted(
        enumerate(study.table("asset_zones").rows), key=lambda r: (r[1]["model"], -[*ZONES].index(r[1]["zone"]))
    )
    for (_, lower), (index, row) in pairwise(rows):
        if lower["model"] == row["model"] and row["above"] <= lower["above"]:
            yield Problem("must_rise", "asset_zones", index, "above", row["above"])
    shares = relative_limits(study)
    if shares["high"] <= shares["medium"]:
        key = "asset_medium_share" if study.setting("asset_high_share") is None else "asset_high_share"
        yield Problem("zone_shares_order", "settings", None, key, study.setting(key), shares)


def _own_formula(study: Study) -> Iterator[Problem]:
    model, has_assets, seen = in_study(study, CUSTOM.name), study.has(CUSTOM.table), set()
    for name in own_columns(study):
        if fold(name) in seen:
            yield Problem("column_twice", CUSTOM.table, None, name, name)
        seen.add(fold(name))
    if not model.formula:
        if has_assets:
            yield Problem("formula_missing", "settings", None, "custom_formula", warning=True)
        return
    try:
        names = formula.parse(model.formula, model.by_name, any_name=not has_assets).names
        if unknown := [name for name in names if name not in model.by_name]:
            raise formula.FormulaError("formula_unknown_name", name=unknown[0])
    except formula.FormulaError as error:
        key, details = error.key, {**error.details, "factors": list(model.by_name) or "–"}
        if "name" in details and (near := nearest(details["name"], model.by_name)):
            key, details = "formula_unknown_near", {**details, "nearest": near}
        yield Problem(key, "settings", None, "custom_formula", model.formula, details)
