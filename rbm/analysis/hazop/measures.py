"""ALARP: which measures are worth their cost, and where each leaves its event."""

from typing import Any, NamedTuple

from rbm.analysis.hazop import sif
from rbm.analysis.hazop.worksheet import worksheet
from rbm.analysis.history import expected_failures
from rbm.analysis.ranking import losses
from rbm.methods import alarp, risk_graph
from rbm.study.model import Study, step
from rbm.study.table import Row
from rbm.study.tables.hazop.sif import RATINGS

_INSIDE = 1 - 1e-9  # A band's top edge belongs to the W above it.


class Measure(NamedTuple):
    """A measure weighed. `cells` are its row's with the blanks filled in; `borrowed` names those from other tables.

    With anything `missing` there is no `balance`. `before` and `after` are its events on the risk graph.
    """

    row: int
    cells: Row
    borrowed: tuple[str, ...]
    missing: tuple[str, ...]
    balance: alarp.Balance | None
    before: tuple[sif.Event, ...]
    after: tuple[sif.Event, ...]

    @property
    def verdict(self) -> str | None:
        return None if self.balance is None else "required" if self.balance.required else "disproportionate"

    @property
    def required_before(self) -> str | None:
        return risk_graph.worst(event.required for event in self.before)

    @property
    def required_after(self) -> str | None:
        return risk_graph.worst(event.required for event in self.after)


def _demand_after(event: sif.Event, before: float | None, after: float | None) -> int | None:
    """W once the measure is in place: the demand rate falls in the proportion that the frequency does.

    Where the frequency is not the demand rate (it gives another W), the rate is taken at the top of W's band;
    and W never falls below what the frequency after the measure gives by itself.
    """
    w, rate = event.ratings["W"], event.cells["demand_rate"]
    if w is None or not before or after is None or after == before:
        return w
    rates = [known for known in (rate, before) if known is not None and risk_graph.demand_rating(known) == w]
    if not rates and w == risk_graph.HIGH_DEMAND:
        return w
    today = rates[0] if rates else risk_graph.highest_demand(w) * _INSIDE
    return max(risk_graph.demand_rating(today * after / before), min(w, risk_graph.demand_rating(after)))


def _events(study: Study, row: Row) -> tuple[sif.Event, ...]:
    if row["sif"]:
        return tuple(filter(None, [sif.events(study).get(row["sif"])]))
    return tuple(sif.events_by_code(study).get(row["code"], ()))


def _weigh(study: Study, index: int, row: Row) -> Measure:
    before = _events(study, row)
    code = row["code"] or next((event.code for event in before), None)
    rates = [event.cells["demand_rate"] for event in before if event.cells["demand_rate"] is not None]
    known = {
        "frequency_before": max(rates, default=expected_failures(study).get(code or "")),
        "loss": losses(study).get(code or ""),
    }
    borrowed = {name: value for name, value in known.items() if row[name] is None and value is not None}
    cells = {**row, **borrowed, "code": code}
    cells["disproportion"] = row["disproportion"] or study.setting("disproportion_factor")
    missing = [name for name in ("years", "frequency_before", "frequency_after", "loss") if cells[name] is None]
    missing += ["cost"] if row["cost"] is None and row["yearly_cost"] is None else []
    frequencies, balance = (cells["frequency_before"], cells["frequency_after"]), None
    if not missing:
        money = cells["loss"], row["cost"] or 0.0, row["yearly_cost"] or 0.0
        terms = row["years"], study.setting("discount_rate"), cells["disproportion"]
        balance = alarp.balance(frequencies[0] - frequencies[1], *money, *terms)
    typed = {c.name: row[f"{c.name}_after"] for c in RATINGS if row[f"{c.name}_after"] is not None}
    after = tuple(sif.rated_again(study, e, **{"W": _demand_after(e, *frequencies), **typed}) for e in before)
    return Measure(index, cells, tuple(borrowed), tuple(missing), balance, before, after)


@step
def measures(study: Study) -> tuple[Measure, ...]:
    return tuple(_weigh(study, index, row) for index, row in enumerate(study.table("measures").rows))


class Placed(NamedTuple):
    """An event in its ALARP region. One that has no safety function has no `sif`, and is not rated."""

    code: str | None
    sif: str | None
    required: str | None

    @property
    def region(self) -> str:
        return risk_graph.region(self.required)


@step
def regions(study: Study) -> tuple[Placed, ...]:
    """Every event of the risk graph, worst first; then the other modes that have a HAZOP row or a measure."""
    rated = [Placed(event.code, event.sif, event.required) for event in sif.events(study).values()]
    rated.sort(key=lambda placed: -risk_graph.OUTCOMES.index(placed.required or "NR"))
    codes = dict.fromkeys([*worksheet(study).by_code, *filter(None, study.table("measures")["code"])])
    named = sif.events_by_code(study)
    return (*rated, *(Placed(code, None, None) for code in codes if code not in named))


def records(study: Study) -> list[dict[str, Any]]:
    return [
        {"measure": m.cells["measure"], "code": m.cells["code"], "verdict": m.verdict}
        | {name: m.balance and getattr(m.balance, name) for name in ("benefit", "cost", "ratio", "worth")}
        | {"required_before": m.required_before, "required_after": m.required_after}
        for m in measures(study)
    ]
