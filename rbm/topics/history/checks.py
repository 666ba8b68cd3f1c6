"""Checks of the work orders, the lives and the recorded failures."""

from collections.abc import Iterator

from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.study.text import short
from rbm.topics.history.lookups import exchange_rates, life_faults, order_types

_LISTED = 30


def _history(study: Study) -> Iterator[Problem]:
    history = study.table("history")
    for row, (failures, years) in enumerate(zip(history["failures"], history["years"], strict=True)):
        if (failures is None) != (years is None):
            yield Problem("history_incomplete", "history", row, "years" if years is None else "failures", warning=True)
        elif years in range(1950, 2201):  # A large fleet may really have that many, so it is not refused.
            yield Problem("years_look_like_date", "history", row, "years", f"{years:.0f}", warning=True)


def _types(study: Study) -> Iterator[Problem]:
    types = order_types(study)
    if unknown := [f"{short(kind.name, 40)} ({kind.orders})" for kind in types if kind.failure is None]:
        listed = ", ".join(unknown[:_LISTED]) + (", …" if len(unknown) > _LISTED else "")
        yield Problem("unknown_order_types", "work_orders", column="type", details={"types": listed}, warning=True)
    elif types and not any(kind.failure for kind in types):
        listed = ", ".join(f"{short(kind.name, 40)} ({kind.orders})" for kind in types[:_LISTED])
        yield Problem("no_corrective_type", "work_orders", column="type", details={"types": listed}, warning=True)
    elif types and not study.table("work_orders").has("type") and not study.setting("corrective_types"):
        yield Problem("no_order_types", "work_orders", warning=True)


def _periods(study: Study) -> Iterator[Problem]:
    start, end = study.setting("observed_from"), study.setting("observed_to")
    if start and end and end <= start:
        yield Problem("ends_before_start", "settings", None, "observed_to", end)


def _currencies(study: Study) -> Iterator[Problem]:
    for name in (name for name, rate in exchange_rates(study).items() if rate is None):
        details = {"currency": name, "own": study.setting("currency")}
        yield Problem("no_exchange_rate", "work_orders", column="currency", details=details, warning=True)


def _lives(study: Study) -> Iterator[Problem]:
    return iter(life_faults(study))


CHECKS = (_history, _types, _periods, _currencies, _lives)
