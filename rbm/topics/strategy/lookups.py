"""What follows at once from a row of `strategy`, and what is odd in it."""

from collections.abc import Iterator

from rbm.methods.limits import denoise
from rbm.methods.policies import LEAST_AVAILABILITY, Life
from rbm.methods.recurrence import YEAR_DAYS
from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.topics.actions.lookups import Use, days_of
from rbm.topics.actions.lookups.machines import mean_use
from rbm.topics.risk.lookups.machines import scope_of
from rbm.topics.strategy.tables import StrategyRow

DURATIONS = ("warning_time", "time_to_act", "typical_life", "longest_interval")
_DISAGREES = 2  # Times, between the rate that a life implies and the mode's own.


def answered(row: StrategyRow, question: str, figure: str) -> bool | None:
    """A warning time or a life answers its own question with yes."""
    return bool(row[question]) if row[question] is not None else True if row[figure] else None


def use_of(study: Study, code: str) -> Use:
    """That of the mode's mean machine, which turns its hours into days."""
    return mean_use(study, scope_of(study, code).now)


def days(study: Study, row: StrategyRow, name: str) -> float | None:
    return days_of(study, row[name], use_of(study, row["code"])) if row[name] else None


def life_of(study: Study, row: StrategyRow) -> Life | None:
    """A part that does not wear out fails at random, unless its shape is given."""
    median, shape = days(study, row, "typical_life"), row["shape"] or (1 if row["wears_out"] is False else None)
    return Life.of_median(median, shape) if median and shape else None


def oddities(study: Study, row: StrategyRow, rate: float | None, loss: float | None) -> Iterator[Problem]:
    """Warnings, not yet placed in their row. `rate` and `loss` are the mode's own."""
    warning, acting, life = days(study, row, "warning_time"), days(study, row, "time_to_act"), life_of(study, row)
    if warning and acting and denoise(acting) >= denoise(warning):
        yield Problem("act_beyond_warning", "strategy", column="time_to_act", warning=True)
    if row["detection_chance"] == 0:
        yield Problem("never_detected", "strategy", column="detection_chance", warning=True)
    if row["planned_cost"] is not None and loss is not None and row["planned_cost"] >= loss:
        details = {"planned": row["planned_cost"], "loss": loss}
        yield Problem("planned_dearer", "strategy", column="planned_cost", details=details, warning=True)
    if life and rate and not 1 / _DISAGREES <= denoise(YEAR_DAYS / life.mean / rate) <= _DISAGREES:
        details = {"implied": YEAR_DAYS / life.mean, "rate": rate}
        yield Problem("life_against_rate", "strategy", column="typical_life", details=details, warning=True)
    if row["availability"] is not None and denoise(row["availability"]) < LEAST_AVAILABILITY:
        yield Problem("availability_low", "strategy", column="availability", warning=True)
    for question, figure in (("gives_warning", "warning_time"), ("wears_out", "typical_life")):
        if row[question] is False and row[figure] and (question == "gives_warning" or (row["shape"] or 1) > 1):
            yield Problem("answer_overrides", "strategy", column=question, warning=True)
    unread = [name for name in DURATIONS if row[name] and days(study, row, name) is None]
    yield from (Problem("duration_needs_hours", "strategy", column=name, warning=True) for name in unread[:1])
