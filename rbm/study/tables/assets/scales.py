"""A model as one study has it: with its own scales, matrix and zones, or its own factors and formula."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise, product
from typing import TYPE_CHECKING

from rbm.methods import formula
from rbm.study.kinds import Rate
from rbm.study.problems import Problem
from rbm.study.table import Row
from rbm.study.tables.assets import specs
from rbm.study.tables.assets.cells import Points, Quantity
from rbm.study.tables.assets.declare import ZONES, Factor, Level, Matrix, Model
from rbm.study.tables.assets.models import CUSTOM, FLOWCHART, MODELS
from rbm.study.text import Label, fold, nearest

if TYPE_CHECKING:
    from rbm.study.model import Study

_MEASURED = re.compile(r"(.+?)[\s_,(]+(?:measured|(?:valor )?medid[oa])\)?", re.IGNORECASE)
_COMMON = (specs.ASSET, specs.GROUP, specs.PRIOR_RANK, specs.NOTE)
RESERVED = frozenset(spelling for column in _COMMON for spelling in column.spellings)


def in_study(study: Study, name: str) -> Model:
    model = MODELS[name]

    def own(table: str) -> list[Row]:
        return [row for row in study.table(table).rows if row["model"] == name]

    def scaled(factor: Factor) -> Factor:
        levels = (_level(row) for row in rows if row["factor"] == factor.name)
        return replace(factor, levels=tuple(levels) or factor.levels)

    zones = {row["zone"]: row["above"] for row in own("asset_zones")} or model.zones
    if model is CUSTOM:
        return replace(model, factors=_own_factors(study), formula=study.setting("custom_formula") or "", zones=zones)
    rows = own("asset_scales")
    cells = {(row["frequency"], row["consequence"]): row["zone"] for row in own("asset_matrices")}
    return replace(
        model,
        factors=tuple(map(scaled, model.factors)),
        scales=tuple(map(scaled, model.scales)),
        matrix=Matrix(cells) if cells else model.matrix,
        zones=zones,
    )


def _level(row: Row, own: bool = False) -> Level:
    text = row["description"]
    described = text and (Label(text, text) if own else specs.DESCRIPTION.label(text))
    return Level(
        row["points"], described, row["up_to"] if row["under"] is None else row["under"], row["under"] is not None
    )


def _own_columns(study: Study) -> list[str]:
    return [name for name in study.table(CUSTOM.table).names if name not in {column.name for column in _COMMON}]


def _own_factors(study: Study) -> tuple[Factor, ...]:
    """Those that have a column or a scale. While there are no assets, the formula names factors too."""
    scales, columns = study.table("custom_scales"), _own_columns(study)
    text = fold(
        study.setting("custom_formula") or ""
    )  # A column that it names in full is a factor, whatever its ending.
    measured = {match[1]: name for name in columns if (match := _MEASURED.fullmatch(name)) and fold(name) not in text}
    listed = [*(name for name in columns if name not in measured.values()), *measured, *scales["factor"]]
    if not study.has(CUSTOM.table):
        with suppress(formula.FormulaError):  # The check reports it.
            listed += formula.parse(study.setting("custom_formula") or "", listed, any_name=True).names
    names: dict[str, str] = {}
    for name in listed:
        names.setdefault(fold(name), name)
    where = {fold(name): column for name, column in measured.items()}
    factors = []
    for folded, name in names.items():
        rows = (row for row in scales.rows if fold(row["factor"]) == folded and row["points"] is not None)
        levels, column = tuple(_level(row, own=True) for row in rows), where.get(folded, "")
        if folded not in RESERVED:
            factors.append(
                Factor(name, Label(name, name), levels, None, Quantity(), Points(percent=True), column=column)
            )
    return tuple(factors)


def relative_limits(study: Study) -> dict[str, float]:
    """The shares of the highest score above which zones start, for a model with no limits of its own."""
    given = {zone: study.setting(f"asset_{zone}_share") for zone in ("medium", "high")}
    return {zone: thirds / 3 if share is None else share for thirds, (zone, share) in enumerate(given.items(), 1)}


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
        model, level = MODELS[row.get("model", "custom")], _level(row)
        factor, limit = model.by_name.get(row["factor"]), "under" if level.under else "up_to"
        if model is CUSTOM and (fold(row["factor"]) in RESERVED or not any(map(str.isalpha, row["factor"]))):
            yield Problem("reserved_name", name, index, "factor", row["factor"])
        elif model is not CUSTOM and factor is None:
            yield Problem("unknown_term", name, index, "factor", row["factor"], {"options": list(model.by_name)})
        elif level.points is None:
            if level.limit is not None:
                yield Problem("required", name, index, "points")
        elif isinstance(level.points, str) != (model is FLOWCHART):
            yield Problem("not_a_class" if model is FLOWCHART else "not_a_number", name, index, "points", level.points)
        elif level.under and row["up_to"] is not None:
            yield Problem("band_two_limits", name, index, "under", level.limit)
        elif factor and isinstance(factor.measure, Rate) and (level.limit or 0) > (factor.measure.most or 2):
            details = {"percent": level.limit, "fraction": (level.limit or 0) / 100}
            yield Problem("bare_rate", name, index, limit, level.limit, details)
        elif model.name == "ahp" and level.points < 0:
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
    model, has_assets, seen = in_study(study, "custom"), study.has(CUSTOM.table), set()
    for name in _own_columns(study):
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
