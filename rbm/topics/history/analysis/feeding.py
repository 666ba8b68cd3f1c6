"""What the record would put in the other topics' tables. Nothing is written until the user takes it."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rbm.methods.repairable import rising_line
from rbm.study import edits
from rbm.study.model import Study, step
from rbm.study.problems import Invalid
from rbm.study.schema import TABLES
from rbm.study.table import Cells, Table
from rbm.study.text import caseless, fold, short
from rbm.topics.assets.lookups.points import model_of
from rbm.topics.history.analysis import lives, matching, reliability
from rbm.topics.history.analysis.cleaning import repair_basis
from rbm.topics.history.tables import AGE_UNIT
from rbm.topics.risk.analysis.consequences import losses

# By criticality model, what each of its factors is measured as.
MEASURED = {
    "ctr": {"FF": "per_year", "CM": "dollars"},
    "mcr": {"FF": "per_year"},
    "flowchart": {"F": "hours_between", "M": "repair_minutes"},
    "ahp": {"frequency": "per_year"},
    "airport": {"frequency": "per_year", "repair_time": "repair_hours", "repair_cost": "cost"},
}
_SOURCE_COLUMNS = {"history": "source", "consequences": "loss_source", "strategy": "life_source"}
_NEGATION = r"(?:no|not|n[aã]o|sin|sem|se|does|will|won.t|doesn.t|can.?n?o?t|fails? to|falta de)"


class Feed(NamedTuple):
    """Cells for the row of `table` that has the values of `match`, which is added if there is none."""

    table: str
    match: Cells
    cells: Cells


def _rounded(value: float) -> float:
    return float(f"{value:.4g}")


def before(study: Study, feeds: Sequence[Feed]) -> list[Cells]:
    """Each feed's row as it stands; empty for a new one."""
    keys = {(feed.table, tuple(feed.match)) for feed in feeds}
    rows = {(t, names): {tuple(row[n] for n in names): row for row in study.table(t).rows} for t, names in keys}
    return [rows[feed.table, tuple(feed.match)].get(tuple(feed.match.values()), {}) for feed in feeds]


def _new(study: Study, feeds: Iterable[Feed]) -> list[Feed]:
    feeds = list(feeds)
    pairs = zip(feeds, before(study, feeds), strict=True)
    return [feed for feed, row in pairs if any(row.get(name) != cell for name, cell in feed.cells.items())]


def source_column(table: str) -> str:
    return _SOURCE_COLUMNS.get(table, "note")


def taken(study: Study, feeds: Sequence[Feed]) -> Study:
    for name in dict.fromkeys(feed.table for feed in feeds):
        own, rows = [feed for feed in feeds if feed.table == name], [dict(row) for row in study.table(name).rows]
        places = {tuple(row[column] for column in own[0].match): row for row in rows}
        for feed in own:
            if (row := places.get(tuple(feed.match.values()))) is None:
                rows.append(row := dict(feed.match))
            row.update(feed.cells)
        study = edits.with_table(study, name, Table.from_rows(rows))
    return study


def _measures(study: Study, asset: reliability.Asset) -> Mapping[str, float | None]:
    repair = asset.mttr_hours if repair_basis(study) != "elapsed" else None  # That would count the waiting too.
    cost = asset.failure_cost / asset.costed if asset.costed and (asset.failure_cost or 0) > 0 else None  # type: ignore[operator]
    return {
        "per_year": asset.per_year,
        "hours_between": asset.mtbf_days and asset.mtbf_days * study.setting("required_hours") / 7,
        "repair_hours": repair,
        "repair_minutes": repair and repair * 60,
        "cost": cost,
        "dollars": cost if study.setting("currency") == "USD" else None,
    }


@step
def criticality(study: Study, name: str, add: bool) -> list[Feed]:
    """Measured values for that model's assets, known by code or name; with `add`, for the log's other assets too.

    Typed points would stand in place of a measured value, so they are cleared.
    """
    model, feeds = model_of(study, name), dict[str, Feed]()
    listed = {caseless(asset): asset for asset in study.table(model.table)["asset"]}
    for asset in reliability.assets(study):
        names = [one for one in (asset.asset, asset.name) if one]
        own = next((listed[caseless(one)] for one in names if caseless(one) in listed), None)
        if asset.asset and (own or add):
            measures, cells = _measures(study, asset), dict[str, object]()
            for key, measure in MEASURED[name].items():
                if (factor := model.by_name.get(key)) and factor.bands and (value := measures[measure]) is not None:
                    cells |= {factor.measured: _rounded(value), factor.name: None}
            feeds.setdefault(own or asset.asset, Feed(model.table, {"asset": own or asset.asset}, cells))
    return _new(study, feeds.values())


@step
def rates(study: Study) -> list[Feed]:
    """A mode that no order was tied to gets no record of 0: its keywords may just be wrong."""
    found = (record for record in matching.mode_records(study).values() if record.failures)
    cells = ((r.code, {"failures": min(r.failures, 100_000), "years": max(_rounded(r.years), 0.001)}) for r in found)
    return _new(study, (Feed("history", {"code": code}, row) for code, row in cells))


@step
def mode_losses(study: Study) -> list[Feed]:
    """The repair and the downtime. The repair alone is only a part of the loss, so it never lowers one."""
    hourly, feeds = study.setting("downtime_cost"), []
    for record in matching.mode_records(study).values():
        whole = hourly is not None and record.downtime is not None and record.cost is not None
        loss = _rounded((record.cost or 0) + (hourly or 0) * (record.downtime or 0))
        if loss > (0 if whole else losses(study).get(record.code, 0)):
            feeds.append(Feed("consequences", {"code": record.code}, {"loss": loss}))
    return _new(study, feeds)


def unit_of(study: Study, fit: lives.Fit) -> str | None:
    return "days" if fit.source == "orders" else study.setting("age_unit")


def _life(study: Study, fit: lives.Fit) -> Iterator[Feed]:
    unit, median, shape = unit_of(study, fit), fit.age_at(0.5), fit.shape
    if fit.verdict == "random":
        median, shape = math.log(2) * float(fit.lives.weight @ (fit.lives.age - fit.lives.entry)) / fit.failures, 1.0
    if unit in AGE_UNIT.labels and median and shape and (fit.verdict != "cannot_tell" or fit.why == "given_shape"):
        amount = f"{median:.0f}" if median >= 100 or unit in ("days", "hours") else f"{median:.2f}"
        try:
            life = TABLES["strategy"].column("typical_life").kind.parse(f"{amount} {unit}")
        except Invalid:  # Shorter or longer than any task could follow.
            return
        said = {} if fit.why == "given_shape" else {"wears_out": shape > 1, "shape": min(round(shape, 2), 50.0)}
        yield Feed("strategy", {"code": fit.code}, {**said, "typical_life": life})


@step
def part_lives(study: Study) -> list[Feed]:
    """Only what a fit can tell, and for the modes of the register."""
    codes = set(study.table("modes")["code"])
    return _new(study, (feed for fit in lives.fits(study).values() if fit.code in codes for feed in _life(study, fit)))


@step
def cost_line(study: Study, place: int, option: str, name: str) -> list[Feed]:
    """An asset's repairs as a line of that option: next year's amount, and its increase where they clearly rise."""
    if not (yearly := [cost for _, cost in reliability.yearly_costs(study, place)]):
        return []
    amount, increase = rising_line(np.array(yearly))
    cells = {"category": "maintenance", "amount": _rounded(amount), "increase": _rounded(increase) or None}
    return _new(study, [Feed("costs", {"option": option, "name": name}, cells)]) if amount > 0 else []


def with_keywords(study: Study, offers: Sequence[matching.Offer]) -> Study:
    return taken(study, [Feed("modes", {"code": offer.code}, {"keywords": (offer.keyword,)}) for offer in offers])


def _mode_name(offer: matching.Offer) -> str:
    """The keywords as an order wrote them, so that "does not start" keeps its "not"."""
    span = r"\b.{0,20}?\b".join(map(re.escape, offer.keyword.split()))
    found = re.search(rf"\b(?:{_NEGATION}\s+)*{span}\w*", offer.example, re.IGNORECASE)
    return found[0].capitalize() if found else short(offer.example, 60)


def with_new_mode(study: Study, offer: matching.Offer) -> Study:
    """The study with a mode for those orders, under a code that nothing has had."""
    used = {
        fold(code)
        for name in ("modes", "history", "lives", "work_orders")
        for code in set(study.table(name)["code"])
        if code
    }
    code = next(code for number in range(1, len(used) + 2) if fold(code := f"H{number:02}") not in used)
    cells = {"equipment": offer.equipment, "failure_mode": _mode_name(offer), "keywords": (offer.keyword,)}
    return taken(study, [Feed("modes", {"code": code}, cells)])
