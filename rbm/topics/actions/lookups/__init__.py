"""Intervals and durations on the calendar, and what kind of work a task is."""

import math
import re
from collections.abc import Mapping

from rbm.methods.limits import denoise
from rbm.methods.recurrence import YEAR_DAYS, Cycle
from rbm.study.intervals import METERED, Period, periods
from rbm.study.model import Study
from rbm.study.text import fold
from rbm.topics.actions.tables import KIND, ActionRow

Use = Mapping[str, float]  # A day, by the meter's unit.
_KIND_WORDS = re.compile(
    r"\b(?:(?P<replacement>replac|chang|renew|swap|reemplaz|remplaz|cambi|sustitu|substitu|troca|remplac)"
    r"|(?P<inspection>check|inspec|look|measur|monitor|examin|analy[sz]|thermogra|revis|verifi|cheque|comprob|medi[rc]|"
    r"analisis|termogra|inspe)"
    r"|(?P<test>test|proof|prueba|probar|ensay|essai)"
    r"|(?P<service>greas|lubri|clean|tighten|adjust|engras|limpi|ajust|apret)"
    r"|(?P<redesign>redesign|redisen))"
)


def study_use(study: Study) -> dict[str, float]:
    """For a machine of which nothing more is known."""
    return {"hour": hours / YEAR_DAYS} if (hours := study.setting("operating_hours")) else {}


def on_meter(study: Study, period: Period) -> float:
    """A period of use, in its meter's unit."""
    return period.amount / period.times * (study.setting("shift_hours") if period.unit == "shift" else 1)


def _cycle(study: Study, period: Period, use: Use) -> Cycle | None:
    amount = period.amount / period.times
    if period.unit in METERED:
        return Cycle(on_meter(study, period) / daily) if (daily := use.get(METERED[period.unit])) else None
    if period.unit in ("day", "week"):
        return Cycle(amount * (7 if period.unit == "week" else 1))
    months = denoise(amount * (12 if period.unit == "year" else 1))
    return Cycle(months * YEAR_DAYS / 12, int(months) if months.is_integer() else 0)


def cycle_of(study: Study, every: tuple[Period, ...], use: Use | None = None) -> Cycle | None:
    """Whichever comes first, at that use or else the study's. None for a one-off, and for use that is not known."""
    use = study_use(study) if use is None else use
    return min(filter(None, (_cycle(study, period, use) for period in every)), default=None)


def calendar_period(hours: float) -> Period:
    """Calendar hours in the largest unit that fits them, never longer than they are.

    >>> [calendar_period(hours).text("en") for hours in (17_520, 4380, 336, 1000)]
    ['2 years', '6 months', '2 weeks', '41 days']
    """
    for unit, length in (("year", 8760), ("month", 730), ("week", 168)):
        if hours % length == 0:
            return Period(hours // length, unit)
    return Period(hours // 24, "day") if hours >= 24 else Period(1, "day", math.ceil(24 / hours))


def days_of(study: Study, cell: str | None, use: Use | None = None) -> float | None:
    """An interval's or a duration's cell in days."""
    cycle = cycle_of(study, periods(cell), use) if cell else None
    return cycle.days if cycle else None


def kind_of(action: ActionRow) -> str | None:
    """An action's kind if it is a known one; else the first that its words name."""
    if action["kind"] in KIND.labels:
        return str(action["kind"])
    found = _KIND_WORDS.search(fold(f"{action['action']} {action['kind'] or ''}"))
    return found.lastgroup if found else None
