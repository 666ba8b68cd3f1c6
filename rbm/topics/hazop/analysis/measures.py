"""ALARP: which measures are worth their cost, and where each leaves its event."""

from typing import NamedTuple

from rbm.methods import alarp, risk_graph
from rbm.methods.risk_graph import Region
from rbm.study.model import Study, step
from rbm.study.schema import SETTINGS
from rbm.study.table import overlaid
from rbm.topics.hazop.analysis import sif
from rbm.topics.hazop.analysis.worksheet import worksheet
from rbm.topics.hazop.tables.measures import MeasureRow
from rbm.topics.hazop.tables.sif import RATINGS
from rbm.topics.history.analysis import rates
from rbm.topics.history.analysis.figures import losses
from rbm.topics.risk.analysis.consequences import HARMFUL_CLASS, harming_people
from rbm.topics.risk.analysis.surveys import mode_rows

_INSIDE = 1 - 1e-9  # A band's top edge belongs to the W above it.


class Measure(NamedTuple):
    """A measure weighed. `cells` are its row's with the blanks filled in; `borrowed` names those from other tables.

    With anything `missing` there is no `balance`. `before` and `after` are its events on the risk graph.
    `unvalued` names what the user must give before it can be turned down, where people can be harmed.
    """

    row: int
    cells: MeasureRow
    borrowed: tuple[str, ...]
    missing: tuple[str, ...]
    balance: alarp.Balance | None
    before: tuple[sif.Event, ...]
    after: tuple[sif.Event, ...]
    unvalued: tuple[str, ...]

    @property
    def lowers_intolerable(self) -> bool:
        before, after = self.cells["frequency_before"], self.cells["frequency_after"]
        return any(
            (_under_band(after, was) if before is None or after is None else after < before) or _milder(now, was)
            for was, now in zip(self.before, self.after, strict=True)
            if was.required == "NO"
        )

    @property
    def verdict(self) -> str | None:
        if self.lowers_intolerable or (self.balance and self.balance.required):
            return "required"
        return "disproportionate" if self.balance and not self.unvalued else None

    @property
    def awaits_value(self) -> bool:
        """Whether only the value of the harm stands between it and a verdict."""
        return self.verdict is None and bool(self.unvalued) and set(self.missing) <= {"loss"}

    @property
    def required_before(self) -> str | None:
        return risk_graph.worst(event.required for event in self.before)

    @property
    def required_after(self) -> str | None:
        return risk_graph.worst(event.required for event in self.after)


def _under_band(frequency: float | None, event: sif.Event) -> bool:
    return frequency is not None and risk_graph.demand_rating(frequency) < event.ratings["W"]


def _milder(now: sif.Event, was: sif.Event) -> bool:
    return any(rating is not None and now.ratings[name] < rating for name, rating in was.ratings.items())


def _demand_after(event: sif.Event, before: float | None, after: float | None) -> int | None:
    """W once the measure is in place: the demand rate falls in the proportion that the frequency does.

    Where the frequency is not the demand rate (it gives another W), the rate is taken at the top of W's band;
    and W never falls below what the frequency after the measure gives by itself.
    """
    w, rate = event.ratings["W"], event.cells["demand_rate"]
    if w is None or not before or after is None or after == before:
        return w
    fitting = [known for known in (rate, before) if known is not None and risk_graph.demand_rating(known) == w]
    if not fitting and w == risk_graph.HIGH_DEMAND:
        return w
    today = fitting[0] if fitting else risk_graph.highest_demand(w) * _INSIDE
    return max(risk_graph.demand_rating(today * after / before), min(w, risk_graph.demand_rating(after)))


def _events(study: Study, row: MeasureRow) -> tuple[sif.Event, ...]:
    if row["sif"]:
        return tuple(filter(None, [sif.events(study).get(row["sif"])]))
    return tuple(sif.events_by_code(study).get(row["code"] or "", ()))


def _unvalued(study: Study, row: MeasureRow, code: str | None, events: tuple[sif.Event, ...]) -> tuple[str, ...]:
    """A loss taken from the mode counts money only, and the default factor makes no allowance for people."""
    if code not in harming_people(study) and not any((e.ratings["human"] or "") >= HARMFUL_CLASS for e in events):
        return ()
    has_factor = (
        row["disproportion"] or study.setting("disproportion_factor") != SETTINGS["disproportion_factor"].default
    )
    return (*(["loss"] if row["loss"] is None else []), *([] if has_factor else ["disproportion"]))


def _weigh(study: Study, index: int, row: MeasureRow) -> Measure:
    before = _events(study, row)
    code = row["code"] or next((event.code for event in before), None)
    rate = rates(study).get(code or "")
    demands = [event.cells["demand_rate"] for event in before if event.cells["demand_rate"] is not None]
    known = {
        "frequency_before": max(demands, default=rate and rate.per_year),
        "loss": losses(study).get(code or ""),
    }
    borrowed = {name: value for name, value in known.items() if row[name] is None and value is not None}
    factor = row["disproportion"] or study.setting("disproportion_factor")
    cells = overlaid(row, {**borrowed, "code": code, "disproportion": factor})
    missing = [name for name in ("years", "frequency_before", "frequency_after", "loss") if cells[name] is None]
    missing += ["cost"] if row["cost"] is None and row["yearly_cost"] is None else []
    now, then, loss, years = cells["frequency_before"], cells["frequency_after"], cells["loss"], row["years"]
    balance = None
    if now is not None and then is not None and loss is not None and years is not None and not missing:
        money = loss, row["cost"] or 0.0, row["yearly_cost"] or 0.0
        balance = alarp.balance(now - then, *money, years, study.setting("discount_rate"), factor)
    typed = {c.name: row[f"{c.name}_after"] for c in RATINGS if row[f"{c.name}_after"] is not None}
    after = tuple(sif.rated_again(study, e, **{"W": _demand_after(e, now, then), **typed}) for e in before)
    return Measure(
        index, cells, tuple(borrowed), tuple(missing), balance, before, after, _unvalued(study, row, code, before)
    )


@step
def measures(study: Study) -> tuple[Measure, ...]:
    return tuple(_weigh(study, index, row) for index, row in enumerate(study.table("measures").rows))


def without_rate(study: Study) -> list[str]:
    """The modes of the register whose failure rate a measure waits for."""
    waiting = (m.cells["code"] for m in measures(study) if m.verdict is None and "frequency_before" in m.missing)
    return [code for code in dict.fromkeys(waiting) if code in mode_rows(study)]


def worst_region(study: Study, events: tuple[sif.Event, ...]) -> str:
    return min((sif.region(study, e) for e in events), key=risk_graph.REGIONS.index, default=Region.NOT_ASSESSED)


class Placed(NamedTuple):
    """An event in its ALARP region. One that has no safety function has no `sif`, and is not assessed."""

    code: str | None
    sif: str | None
    required: str | None
    region: Region


@step
def regions(study: Study) -> tuple[Placed, ...]:
    """Every event of the risk graph, and the other modes with a HAZOP row or a measure; the most pressing first."""
    found = [Placed(e.code, e.sif, e.required, sif.region(study, e)) for e in sif.events(study).values()]
    found.sort(key=lambda placed: -risk_graph.OUTCOMES.index(placed.required or "NR"))
    codes = dict.fromkeys([*worksheet(study).by_code, *filter(None, study.table("measures")["code"])])
    found += [Placed(code, None, None, Region.NOT_ASSESSED) for code in codes if code not in sif.events_by_code(study)]
    return tuple(sorted(found, key=lambda placed: risk_graph.REGIONS.index(placed.region)))


def records(study: Study) -> list[dict[str, object]]:
    return [
        {"measure": m.cells["measure"], "code": m.cells["code"], "verdict": m.verdict}
        | {name: m.balance and getattr(m.balance, name) for name in ("benefit", "cost", "ratio", "worth")}
        | {"required_before": m.required_before, "required_after": m.required_after}
        for m in measures(study)
    ]
