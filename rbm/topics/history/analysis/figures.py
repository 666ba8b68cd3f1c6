"""A typed figure and a recorded one side by side, and which of them counts. Nothing is ever copied from the record."""

from typing import NamedTuple

from rbm.study import edits
from rbm.study.model import Study, step
from rbm.topics.history.analysis.by_mode import mode_records
from rbm.topics.history.analysis.lives import Fit, fits
from rbm.topics.history.tables import AGE_UNIT, Counts, Figure
from rbm.topics.risk.analysis import consequences
from rbm.topics.risk.analysis.harm import protected

_SUBJECTS = {Figure.UPKEEP: "option", Figure.CRITICALITY: "machine"}


class Pair(NamedTuple):
    """Of a mode, an option or a machine. `counts` is None where neither does."""

    figure: Figure
    subject: str
    typed: float | None
    recorded: float | None
    counts: Counts | None


@step
def choices(study: Study) -> dict[tuple[Figure, str | None], Counts]:
    """Where the user has swapped them."""
    rows = study.table("chosen_figures").rows
    return {(row["figure"], row["code"] or row["option"] or row["machine"]): row["counts"] for row in rows}


def counts(study: Study, figure: Figure, subject: str, typed: bool, unasked: bool = True) -> Counts | None:
    """What is typed counts, and else the record if it may do so `unasked`; unless the user has chosen the record."""
    if choices(study).get((figure, subject)) == Counts.RECORD:
        return Counts.RECORD
    return Counts.TYPED if typed else Counts.RECORD if unasked else None


def swapped(study: Study, pair: Pair) -> Study:
    subject = {"code": None, "option": None, "machine": None, _SUBJECTS.get(pair.figure, "code"): pair.subject}
    other = Counts.TYPED if pair.counts == Counts.RECORD else Counts.RECORD
    return edits.with_row(study, "chosen_figures", {"figure": pair.figure, **subject}, {"counts": other})


@step
def loss_pairs(study: Study) -> dict[str, Pair]:
    """A loss is the repair and the downtime. The repair alone is a part of it, and counts unasked only to raise it.

    So does the whole for a mode that harms people, whose orders show nothing of that.
    """
    hourly, stated, table = study.setting("downtime_cost"), consequences.losses(study), study.table("consequences")
    typed, found = dict(zip(table["code"], table["loss"], strict=True)), {}
    for code, record in mode_records(study).items():
        if (loss := (record.cost or 0) + (hourly or 0) * (record.downtime or 0)) > 0:
            whole = record.cost is not None and hourly is not None and (record.downtime is not None or not hourly)
            higher = code in stated and loss > stated[code]
            unasked = higher or (whole and code not in protected(study))
            kept = typed.get(code) is not None or choices(study).get((Figure.LOSS, code)) == Counts.TYPED
            said = counts(study, Figure.LOSS, code, code in stated and (kept or not unasked), unasked)
            found[code] = Pair(Figure.LOSS, code, stated.get(code), loss, said)
    return found


@step
def losses(study: Study) -> dict[str, float]:
    """What one failure of each mode costs."""
    recorded = (pair for pair in loss_pairs(study).values() if pair.counts == Counts.RECORD)
    return consequences.losses(study) | {pair.subject: pair.recorded or 0 for pair in recorded}


@step
def planned_pairs(study: Study) -> dict[str, Pair]:
    table = study.table("strategy")
    typed, figure = dict(zip(table["code"], table["planned_cost"], strict=True)), Figure.PLANNED_COST
    priced = ((code, record.planned_cost) for code, record in mode_records(study).items() if record.planned_cost)
    return {
        c: Pair(figure, c, typed.get(c), cost, counts(study, figure, c, typed.get(c) is not None)) for c, cost in priced
    }


def unit_of(study: Study, fit: Fit) -> str | None:
    return "days" if fit.source == "orders" else study.setting("age_unit")


@step
def life_counts(study: Study) -> dict[str, Counts | None]:
    """For each fit that tells something. An answer on wear that the fit contradicts is typed, even with no life."""
    answers, found = {row["code"]: row for row in study.table("strategy").rows}, {}
    for code, fit in fits(study).items():
        worn = fit.verdict == "wears_out" or (fit.why == "given_shape" and bool(fit.scale))
        if unit_of(study, fit) in AGE_UNIT.labels and (worn or fit.verdict == "random"):
            row = answers.get(code, study.table("strategy").blank)
            found[code] = counts(study, Figure.LIFE, code, bool(row["typical_life"]) or row["wears_out"] == (not worn))
    return found
