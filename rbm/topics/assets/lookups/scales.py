"""A model as one study has it: with its own scales, matrix and zones, or its own factors and formula."""

import re
from contextlib import suppress
from dataclasses import replace

from rbm.methods import formula
from rbm.study.model import Study
from rbm.study.table import Cells
from rbm.study.text import Label, fold
from rbm.topics.assets.tables import specs
from rbm.topics.assets.tables.cells import Points, Quantity
from rbm.topics.assets.tables.declare import Factor, Level, Matrix, Model
from rbm.topics.assets.tables.models import CUSTOM, MODELS

_MEASURED = re.compile(r"(.+?)[\s_,(]+(?:measured|(?:valor )?medid[oa])\)?", re.IGNORECASE)
_COMMON = (specs.ASSET, specs.GROUP, specs.PRIOR_RANK, specs.NOTE, *CUSTOM.columns)
RESERVED = frozenset(spelling for column in _COMMON for spelling in column.spellings)


def in_study(study: Study, name: str) -> Model:
    model = MODELS[name]

    def own(table: str) -> list[Cells]:
        return [row for row in study.table(table).rows if row["model"] == name]

    def scaled(factor: Factor) -> Factor:
        levels = (level_in(row) for row in rows if row["factor"] == factor.name)
        return replace(factor, levels=tuple(levels) or factor.levels)

    zones = {row["zone"]: row["above"] for row in own("asset_zones")} or model.zones
    if model.user_defined:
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


def level_in(row: Cells, own: bool = False) -> Level:
    text = row["description"]
    described = text and (Label(text, text) if own else specs.DESCRIPTION.label(text))
    return Level(
        row["points"], described, row["up_to"] if row["under"] is None else row["under"], row["under"] is not None
    )


def own_columns(study: Study) -> list[str]:
    return [name for name in study.table(CUSTOM.table).names if name not in {column.name for column in _COMMON}]


def _own_factors(study: Study) -> tuple[Factor, ...]:
    """Those that have a column or a scale. While there are no assets, the formula names factors too."""
    scales, columns = study.table("custom_scales"), own_columns(study)
    # A column that the formula names in full is a factor, whatever its ending.
    text = fold(study.setting("custom_formula") or "")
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
        levels, column = tuple(level_in(row, own=True) for row in rows), where.get(folded, "")
        if folded not in RESERVED:
            factors.append(
                Factor(name, Label(name, name), levels, None, Quantity(), Points(percent=True), column=column)
            )
    return tuple(factors)


def relative_limits(study: Study) -> dict[str, float]:
    """The shares of the highest score above which zones start, for a model with no limits of its own."""
    given = {zone: study.setting(f"asset_{zone}_share") for zone in ("medium", "high")}
    return {zone: thirds / 3 if share is None else share for thirds, (zone, share) in enumerate(given.items(), 1)}
